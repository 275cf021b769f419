// Keeps track of what is drawn where, to find room for a label or a part.
#pragma once

#include "gui/canvas/spatial_index.h"

#include <QPolygonF>

namespace weir::gui {

class Clearance {
public:
    void occupy(const QRectF& area);
    void occupy(const QPolygonF& route);
    bool isFree(const QRectF& area) const;

    /// A place for a label beside `owner`: the nearest that covers nothing, or else the one that covers least.
    QRectF placeLabel(const QRectF& owner, QSizeF size) const;
    /// The least shift, in whole steps of the grid, that takes `area` to where it covers nothing.
    QPointF shiftToFree(const QRectF& area) const;

private:
    double coveredBy(const QRectF& area) const;

    SpatialIndex<bool> taken_;
};

} // namespace weir::gui
