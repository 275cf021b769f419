// The grid on which parts are placed and links are routed.
#pragma once

#include <QRectF>

#include <cmath>

namespace weir::gui {

constexpr double gridStep = 10;

inline double snapped(double coordinate) {
    return std::round(coordinate / gridStep) * gridStep;
}

inline QPointF snapped(QPointF point) {
    return {snapped(point.x()), snapped(point.y())};
}

/// The least size that holds `length` and has both its ends on the grid when its middle is.
inline double evenSize(double length) {
    return std::ceil(length / (2 * gridStep)) * 2 * gridStep;
}

inline QRectF centredBox(QSizeF size) {
    return {QPointF(-size.width() / 2, -size.height() / 2), size};
}

inline QRectF grown(const QRectF& area, double margin) {
    return area.adjusted(-margin, -margin, margin, margin);
}

} // namespace weir::gui
