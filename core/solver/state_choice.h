// Dynamic state selection: keeps as states those candidates from which the constraints give the others best.
#pragma once

#include "core/solver/instance.h"

namespace weir::solver {

/// From the initial values, which need no choice. Throws `Error`.
void chooseFirstStates(Instance& instance);

/// At the present time and states. Returns whether the choice changed, and with it the states' values.
bool reviseStates(Instance& instance);

} // namespace weir::solver
