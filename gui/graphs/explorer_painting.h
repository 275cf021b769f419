// Paints a hierarchy with the items of its own diagrams. A node that is drawn large enough gives way to its inside.
#pragma once

#include "core/relations/link_distance.h"
#include "gui/graphs/explorer_level.h"

namespace weir::gui {

class ExplorerPainting {
public:
    /// `window` is what can be seen, in the painter's present coordinates. `readings` are the root's. Without
    /// `distances`, nothing is highlighted. All must outlive it.
    ExplorerPainting(QPainter& painter, const QRectF& window, const Theme& theme, const Readings& readings,
                     const relations::LinkNetwork::Distances* distances);

    /// `placement` leads from the level's coordinates to the painter's.
    void paint(ExplorerLevel& top, const QTransform& placement);

private:
    void paintLevel(ExplorerLevel& level, const QTransform& placement, const std::string& prefix);
    void paintItem(QGraphicsItem& item, const QTransform& placement);
    void paintWire(const ExplorerLevel& level, WireItem& wire, const QTransform& placement);
    void paintOpened(ExplorerLevel& level, const NodeItem& node, const QTransform& placement, const std::string& path);
    void paintPins(const ExplorerLevel& level, const NodeItem& node, const QTransform& placement,
                   const ExplorerLevel& inner);
    void paintDistance(const QRectF& frame, const std::string& path, bool isOpened);

    QPainter& painter_;
    QTransform base_;
    QRectF window_;
    const Theme& theme_;
    const Readings& readings_;
    const relations::LinkNetwork::Distances* distances_;
};

} // namespace weir::gui
