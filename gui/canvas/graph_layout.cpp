#include "gui/canvas/graph_layout.h"

#include "gui/canvas/grid.h"

#include <graphviz/gvc.h>

#include <memory>
#include <string>

namespace weir::gui {
namespace {

constexpr double pointsPerInch = 72;
/// Beyond this many nodes and edges Graphviz takes seconds, and nobody reads the result as a whole.
constexpr std::size_t mostElements = 1200;

/// Graphviz takes its strings as writable.
void set(void* object, std::string attribute, std::string value) {
    std::string unset;
    agsafeset(object, attribute.data(), value.data(), unset.data());
}

std::vector<QPointF> layOutInRows(std::span<const QSizeF> nodes) {
    QSizeF cell;
    for (const QSizeF& size : nodes) {
        cell = cell.expandedTo(size + QSizeF(60, 60));
    }
    const auto columns = static_cast<std::size_t>(std::ceil(std::sqrt(static_cast<double>(nodes.size()))));
    std::vector<QPointF> centres;
    for (std::size_t index = 0; index < nodes.size(); ++index) {
        const std::size_t row = index / columns;
        centres.push_back(snapped(
            QPointF(static_cast<double>(index % columns) * cell.width(), static_cast<double>(row) * cell.height())));
    }
    return centres;
}

} // namespace

std::vector<QPointF> layOutGraph(std::span<const QSizeF> nodes, std::span<const GraphEdge> edges,
                                 Qt::Orientation flow) {
    if (edges.empty() || nodes.size() + edges.size() > mostElements) {
        return layOutInRows(nodes);
    }
    const std::unique_ptr<GVC_t, int (*)(GVC_t*)> context(gvContext(), gvFreeContext);
    std::string title = "diagram";
    const std::unique_ptr<Agraph_t, int (*)(Agraph_t*)> graph(agopen(title.data(), Agdirected, nullptr), agclose);
    set(graph.get(), "rankdir", flow == Qt::Horizontal ? "LR" : "TB");
    set(graph.get(), "nodesep", "0.6");
    set(graph.get(), "ranksep", "0.6");
    set(graph.get(), "splines", "none");
    std::vector<Agnode_t*> handles;
    for (const QSizeF& size : nodes) {
        Agnode_t* node = handles.emplace_back(agnode(graph.get(), std::to_string(handles.size()).data(), 1));
        set(node, "shape", "box");
        set(node, "label", "");
        set(node, "fixedsize", "true");
        set(node, "width", std::to_string(size.width() / pointsPerInch));
        set(node, "height", std::to_string(size.height() / pointsPerInch));
    }
    for (const GraphEdge& edge : edges) {
        set(agedge(graph.get(), handles[edge.from], handles[edge.to], nullptr, 1), "weight",
            std::to_string(edge.weight));
    }
    if (gvLayout(context.get(), graph.get(), "dot") != 0) {
        return layOutInRows(nodes);
    }
    std::vector<QPointF> centres;
    centres.reserve(handles.size());
    for (Agnode_t* node : handles) {
        centres.push_back(snapped(QPointF(ND_coord(node).x, GD_bb(graph.get()).UR.y - ND_coord(node).y)));
    }
    gvFreeLayout(context.get(), graph.get());
    return centres;
}

} // namespace weir::gui
