// Draws the graphics of Modelica's `Icon` and `Diagram` annotations, with `DynamicSelect` live during a run.
#pragma once

#include "core/model/snapshot.h"
#include "gui/symbol/annotation.h"
#include "gui/symbol/symbol.h"

namespace weir::gui {

/// Diagram units in one unit of an icon: an icon of 200 units makes a part of 20.
constexpr double iconUnit = model::modelicaScale / 10;

/// The layer `Icon` or `Diagram` of a class, over those of its superclasses. Null if none of them draws anything.
/// `lineage` is the class and then what it inherits from.
ArtworkPtr modelicaArtwork(std::span<const model::ClassEntry* const> lineage, std::string_view layer, double unit);

} // namespace weir::gui
