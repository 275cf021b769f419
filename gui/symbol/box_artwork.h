// The plain drawings for what has no symbol of its own.
#pragma once

#include "gui/symbol/symbol.h"

namespace weir::gui {

/// A box with a title and the name of each pin, large enough for all of them. The pins must have their directions.
/// They stand on the box less `boxMargin` at its corners.
ArtworkPtr boxArtwork(const QString& title, std::span<const Pin> pins, std::span<const double> positions);

/// The point on a side of `frame`, at `position` from 0 to 1, moved along that side onto the grid.
QPointF pointOnSide(const QRectF& frame, QPoint direction, double position, double margin);

constexpr double boxMargin = 10;

/// The mark of a class's own terminal, input or output on its diagram.
ArtworkPtr portArtwork(model::Role role, const QColor& colour);

} // namespace weir::gui
