// Lays out a graph in layers, with Graphviz.
#pragma once

#include <QPointF>
#include <QSizeF>

#include <span>
#include <vector>

namespace weir::gui {

struct GraphEdge {
    std::size_t from = 0;
    std::size_t to = 0;
    int weight = 1; ///< Heavier edges are kept shorter and straighter.
};

/// The centre of each node, on the grid. Edges point along `flow` where they can.
std::vector<QPointF> layOutGraph(std::span<const QSizeF> nodes, std::span<const GraphEdge> edges, Qt::Orientation flow);

} // namespace weir::gui
