// Between the model's geometry and Qt's.
#pragma once

#include "core/model/geometry.h"

#include <QRectF>

namespace weir::gui {

inline QPointF toQt(model::Point point) {
    return {point.x, point.y};
}

inline QRectF toQt(const model::Area& area) {
    return {area.corner.x, area.corner.y, area.extent.width, area.extent.height};
}

inline model::Point toModel(QPointF point) {
    return {point.x(), point.y()};
}

inline model::Area toModel(const QRectF& area) {
    return {toModel(area.topLeft()), {area.width(), area.height()}};
}

} // namespace weir::gui
