// The times and tolerance of a run, from the request, the model and the defaults.
#pragma once

#include "core/study/run.h"

namespace weir::study {

/// Without columns. What the model's experiment leaves out it inherits. Throws an `Error` for values that make no run.
RunPlan planOf(const Request& request);

} // namespace weir::study
