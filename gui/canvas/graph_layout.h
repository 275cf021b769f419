// Lays out a graph in layers, with Graphviz.
#pragma once

#include <QPainterPath>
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

struct GraphDrawing {
    std::vector<QPointF> centres;
    std::vector<QPainterPath> curves; ///< From the right side of each edge's first node to the left of its second.
};

/// A graph of labelled boxes, close together, in columns from left to right. Edges go round the boxes.
GraphDrawing drawGraph(std::span<const QSizeF> nodes, std::span<const GraphEdge> edges);

/// A curve that leaves `from` and meets `to` level.
QPainterPath levelCurve(QPointF from, QPointF to);

} // namespace weir::gui
