// Finds the values at the start time.
#pragma once

#include "core/solver/instance.h"

namespace weir::solver {

/// Computes the parameters and solves the initial problem, along the model's homotopy if it has one.
/// The machine is left with the effects of the solution. Throws `Error`.
void initialise(Instance& instance, double startTime, std::span<const flat::ParameterValue> parameters);

} // namespace weir::solver
