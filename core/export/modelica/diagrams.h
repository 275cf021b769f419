// Gives each part its `Placement` and each link its `Line`, where the window would draw them.
#pragma once

#include "core/export/classes/bundle.h"
#include "core/export/draughtsman.h"

namespace weir::exports::modelica {

Bundle withPlacements(Bundle bundle, const Draughtsman& draughtsman);

/// The links must have two ends each, and the icons must be final, since the lines end at their terminals.
Bundle withLines(const Bundle& bundle, const Draughtsman& draughtsman);

/// Whether the class came with Modelica's own graphics, which are then left as they are.
bool isDrawnAlready(const model::Class& definition);

} // namespace weir::exports::modelica
