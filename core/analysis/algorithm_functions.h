// Turns algorithms that only compute continuous values into functions, so that they can be differentiated and
// solved for their inputs like any equation.
#pragma once

#include "core/analysis/dae.h"

namespace weir::analysis {

void turnAlgorithmsIntoFunctions(Dae& dae);

} // namespace weir::analysis
