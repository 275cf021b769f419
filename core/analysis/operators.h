// Gives a variable to each operator that has a memory: `pre`, `sample`, `delay`, `terminal` and events.
// From then on they are ordered, and found in loops, like any other variable.
#pragma once

#include "core/analysis/dae.h"

namespace weir::analysis {

/// Afterwards an Event or a Delay is only ever the whole right side of an assignment. Throws `Error`.
void replaceOperators(Dae& dae);

} // namespace weir::analysis
