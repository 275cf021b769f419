// The plain drawings for what has no symbol of its own.
#pragma once

#include "gui/symbol/symbol.h"

namespace weir::gui {

/// Large enough for the name of each pin. The pins must have their directions.
QRectF boxFrame(std::span<const Pin> pins);
/// The box in that frame. The pins must have their places.
ArtworkPtr boxArtwork(std::span<const Pin> pins);

/// Puts each pin on its side of `frame`, on the grid: at its position from 0 to 1, or else evenly about the middle.
void placePins(std::span<Pin> pins, std::span<const std::optional<double>> positions, const QRectF& frame, bool isBox);

/// The mark of a class's own terminal, input or output on its diagram.
ArtworkPtr portArtwork(model::Role role, const QColor& colour);

} // namespace weir::gui
