// A symbol that is a picture of pixels, as ProMoT's icons are.
#pragma once

#include "gui/symbol/symbol.h"

namespace weir::gui {

/// A pixel is about one diagram unit. Null if the file is no picture that Qt can read.
ArtworkPtr readRasterArtwork(const QString& path);

} // namespace weir::gui
