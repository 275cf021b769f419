// Gives each class its symbol as an `Icon`, and each terminal its place on that.
#pragma once

#include "core/export/classes/bundle.h"
#include "core/export/draughtsman.h"

namespace weir::exports::modelica {

/// `unplaced` is the same bundle before its parts got placements, in which the symbols still look as in the window.
Bundle withIcons(const Bundle& bundle, const Bundle& unplaced, const Draughtsman& draughtsman);

} // namespace weir::exports::modelica
