// Orders and evaluates the parameters, and leaves to the initial problem those that depend on it.
#pragma once

#include "core/analysis/dae.h"

namespace weir::analysis {

/// Throws `Error` if a value depends on itself.
void evaluateParameters(Dae& dae);

} // namespace weir::analysis
