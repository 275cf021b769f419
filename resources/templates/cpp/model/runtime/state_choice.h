// Chooses the states among constrained variables, where no one choice serves for every position.
#pragma once

#include "hybrid_system.h"

namespace weir {

/// From the values in hand. Returns whether a choice has changed. Throws `Fault`.
bool choose_states(HybridSystem& system);

} // namespace weir
