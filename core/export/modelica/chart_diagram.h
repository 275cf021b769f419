// A chart's diagram as the `Diagram` of the class that it is lowered to. All its levels lie side by side there, and
// each step has a token that `DynamicSelect` shows while the step is active.
#pragma once

#include "core/export/classes/bundle.h"
#include "core/export/draughtsman.h"

namespace weir::exports::modelica {

/// The inputs are placed to the left of the drawing, and the outputs to its right.
void drawChart(const Draughtsman& draughtsman, const Bundle& bundle, const model::ClassEntry& chart,
               model::Class& lowered);

} // namespace weir::exports::modelica
