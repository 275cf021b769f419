// Takes down what is painted as plain figures, so that an export can draw it again in its own language.
#pragma once

#include "core/export/draughtsman.h"

#include <QColor>
#include <QRectF>

#include <functional>

class QPainter;

namespace weir::gui {

/// In the painter's first coordinates. What is translucent is mixed with white, a gradient gets its middle colour,
/// curves become short lines, and pictures are left out.
std::vector<exports::Figure> figuresOf(const std::function<void(QPainter&)>& paint);

exports::Box boxOf(const QRectF& area);
exports::Polyline polylineOf(const QPolygonF& points);
exports::Colour colourOf(const QColor& colour);

} // namespace weir::gui
