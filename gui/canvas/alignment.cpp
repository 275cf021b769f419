#include "gui/canvas/alignment.h"

#include "gui/canvas/diagram_scene.h"

namespace weir::gui {
namespace {

std::vector<NodeItem*> selectionAlong(const DiagramScene& scene, Qt::Orientation orientation) {
    std::vector<NodeItem*> nodes = scene.selectedNodes();
    std::stable_sort(nodes.begin(), nodes.end(), [&](const NodeItem* first, const NodeItem* second) {
        return orientation == Qt::Horizontal ? first->x() < second->x() : first->y() < second->y();
    });
    return nodes;
}

double edgeOf(const NodeItem& node, Qt::AlignmentFlag edge) {
    const QRectF body = node.body().translated(node.pos());
    switch (edge) {
    case Qt::AlignLeft: return body.left();
    case Qt::AlignRight: return body.right();
    case Qt::AlignTop: return body.top();
    case Qt::AlignBottom: return body.bottom();
    case Qt::AlignHCenter: return node.x();
    default: return node.y();
    }
}

} // namespace

void alignSelection(DiagramScene& scene, Qt::AlignmentFlag edge) {
    const bool movesSideways = (edge & Qt::AlignHorizontal_Mask) != 0;
    const std::vector<NodeItem*> nodes = selectionAlong(scene, movesSideways ? Qt::Vertical : Qt::Horizontal);
    if (nodes.empty()) {
        return;
    }
    double line = edgeOf(*nodes.front(), edge);
    for (const NodeItem* node : nodes) {
        if (edge == Qt::AlignLeft || edge == Qt::AlignTop) {
            line = std::min(line, edgeOf(*node, edge));
        } else if (edge == Qt::AlignRight || edge == Qt::AlignBottom) {
            line = std::max(line, edgeOf(*node, edge));
        }
    }
    std::vector<DiagramScene::Move> moves;
    for (const NodeItem* node : nodes) {
        const double shift = scene.snap({line - edgeOf(*node, edge), 0}).x();
        moves.push_back({node, movesSideways ? QPointF(shift, 0) : QPointF(0, shift)});
    }
    scene.move(std::move(moves), "Align");
}

void distributeSelection(DiagramScene& scene, Qt::Orientation orientation) {
    const std::vector<NodeItem*> nodes = selectionAlong(scene, orientation);
    std::vector<DiagramScene::Move> moves;
    for (std::size_t index = 1; index + 1 < nodes.size(); ++index) {
        const double share = static_cast<double>(index) / static_cast<double>(nodes.size() - 1);
        const QPointF shift =
            scene.snap(nodes.front()->pos() * (1 - share) + nodes.back()->pos() * share - nodes[index]->pos());
        moves.push_back({nodes[index], orientation == Qt::Horizontal ? QPointF(shift.x(), 0) : QPointF(0, shift.y())});
    }
    scene.move(std::move(moves), "Distribute");
}

} // namespace weir::gui
