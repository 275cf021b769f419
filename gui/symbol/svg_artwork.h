// A symbol drawn in SVG, whose parts may follow variables. docs/libraries.md gives the convention.
#pragma once

#include "gui/symbol/symbol.h"

namespace weir::gui {

/// Null if the file cannot be read, or is no SVG drawing.
ArtworkPtr readSvgArtwork(const QString& path);
ArtworkPtr svgArtwork(const QByteArray& text);

/// A part of a drawing, with the expressions that it follows during a run. Each may be null.
struct ArtworkLayer {
    std::function<void(QPainter&)> paint; ///< All of it, in the light theme.
    model::ExpressionPtr show;
    model::ExpressionPtr level;
    model::ExpressionPtr value;
};

/// From the bottom up; none if the artwork is not from SVG. They are good for as long as it is.
std::vector<ArtworkLayer> layersOf(const Artwork& artwork);

} // namespace weir::gui
