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
constexpr std::size_t mostRoutedElements = 200;
/// Less than a column with the gaps on both its sides.
constexpr double widestGap = 160;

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

/// A graph that Graphviz's `dot` has laid out.
class DotLayout {
public:
    using Attributes = std::initializer_list<std::pair<const char*, const char*>>;

    DotLayout(std::span<const QSizeF> nodes, std::span<const GraphEdge> edges, Attributes ofGraph,
              Attributes ofEdges = {})
        : context_(gvContext(), gvFreeContext),
          graph_(agopen(std::string("diagram").data(), Agdirected, nullptr), agclose) {
        for (const auto& [attribute, value] : ofGraph) {
            set(graph_.get(), attribute, value);
        }
        for (const QSizeF& size : nodes) {
            Agnode_t* node = nodes_.emplace_back(agnode(graph_.get(), std::to_string(nodes_.size()).data(), 1));
            set(node, "shape", "box");
            set(node, "label", "");
            set(node, "fixedsize", "true");
            set(node, "width", QByteArray::number(size.width() / pointsPerInch).toStdString());
            set(node, "height", QByteArray::number(size.height() / pointsPerInch).toStdString());
        }
        for (const GraphEdge& edge : edges) {
            Agedge_t* handle =
                edges_.emplace_back(agedge(graph_.get(), nodes_[edge.from], nodes_[edge.to], nullptr, 1));
            set(handle, "weight", std::to_string(edge.weight));
            for (const auto& [attribute, value] : ofEdges) {
                set(handle, attribute, value);
            }
        }
        isDone_ = gvLayout(context_.get(), graph_.get(), "dot") == 0;
    }
    DotLayout(const DotLayout&) = delete;
    DotLayout& operator=(const DotLayout&) = delete;
    ~DotLayout() {
        if (isDone_) {
            gvFreeLayout(context_.get(), graph_.get());
        }
    }

    bool isDone() const { return isDone_; }

    std::vector<QPointF> centres() const {
        std::vector<QPointF> centres;
        centres.reserve(nodes_.size());
        for (Agnode_t* node : nodes_) {
            centres.push_back(pointOf(ND_coord(node)));
        }
        return centres;
    }

    /// Empty if the edge was not routed.
    QPainterPath curve(std::size_t edge) const {
        const splines* routed = isDone_ ? ED_spl(edges_[edge]) : nullptr;
        if (routed == nullptr || routed->size != 1) {
            return {};
        }
        const std::span<const pointf> points(routed->list->list, routed->list->size);
        QPainterPath curve(pointOf(points.front()));
        for (std::size_t index = 3; index < points.size(); index += 3) {
            curve.cubicTo(pointOf(points[index - 2]), pointOf(points[index - 1]), pointOf(points[index]));
        }
        return curve;
    }

private:
    QPointF pointOf(pointf point) const { return {point.x, GD_bb(graph_.get()).UR.y - point.y}; }

    std::unique_ptr<GVC_t, int (*)(GVC_t*)> context_;
    std::unique_ptr<Agraph_t, int (*)(Agraph_t*)> graph_;
    std::vector<Agnode_t*> nodes_;
    std::vector<Agedge_t*> edges_;
    bool isDone_ = false;
};

} // namespace

std::vector<QPointF> layOutGraph(std::span<const QSizeF> nodes, std::span<const GraphEdge> edges,
                                 Qt::Orientation flow) {
    if (edges.empty() || nodes.size() + edges.size() > mostElements) {
        return layOutInRows(nodes);
    }
    const DotLayout layout(nodes, edges,
                           {{"rankdir", flow == Qt::Horizontal ? "LR" : "TB"},
                            {"nodesep", "0.6"},
                            {"ranksep", "0.6"},
                            {"splines", "none"}});
    if (!layout.isDone()) {
        return layOutInRows(nodes);
    }
    std::vector<QPointF> centres = layout.centres();
    for (QPointF& centre : centres) {
        centre = snapped(centre);
    }
    return centres;
}

GraphDrawing drawGraph(std::span<const QSizeF> nodes, std::span<const GraphEdge> edges) {
    // In a large graph, routing and the last refinements take most of the time.
    const bool isLarge = nodes.size() + edges.size() > mostRoutedElements;
    const DotLayout layout(nodes, edges,
                           {{"rankdir", "LR"},
                            {"nodesep", "0.14"},
                            {"ranksep", "0.9"},
                            {"splines", isLarge ? "none" : "true"},
                            {"mclimit", isLarge ? "0.1" : "1"},
                            {"nslimit", isLarge ? "1" : "100"}},
                           {{"tailport", "e"}, {"headport", "w"}, {"dir", "none"}});
    GraphDrawing drawing{layout.isDone() ? layout.centres() : layOutInRows(nodes), {}};
    for (std::size_t index = 0; index < edges.size(); ++index) {
        const auto sideOf = [&](std::size_t node, double side) {
            return drawing.centres[node] + QPointF(side * nodes[node].width() / 2, 0);
        };
        const QPointF from = sideOf(edges[index].from, 1);
        const QPointF to = sideOf(edges[index].to, -1);
        // Between neighbouring columns nothing is in the way, and like curves look calmer than routed ones.
        const bool isShort = to.x() > from.x() && to.x() - from.x() < widestGap;
        const QPainterPath routed = isShort ? QPainterPath() : layout.curve(index);
        drawing.curves.push_back(routed.isEmpty() ? levelCurve(from, to) : routed);
    }
    return drawing;
}

QPainterPath levelCurve(QPointF from, QPointF to) {
    const QPointF pull(std::max(std::abs(to.x() - from.x()) / 2, 20.0), 0);
    QPainterPath curve(from);
    curve.cubicTo(from + pull, to - pull, to);
    return curve;
}

} // namespace weir::gui
