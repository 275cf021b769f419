// A symbol drawn in SVG, whose parts may follow variables. docs/libraries.md gives the convention.
#pragma once

#include "gui/symbol/symbol.h"

namespace weir::gui {

/// Null if the file cannot be read, or is no SVG drawing.
ArtworkPtr readSvgArtwork(const QString& path);

} // namespace weir::gui
