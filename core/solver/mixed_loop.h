// Finds discrete values that agree with the continuous ones computed from them, as for ideal diodes and friction.
#pragma once

#include "core/kernel/machine.h"

#include <cmath>

namespace weir::solver {

/// False, with a fault in the machine, if it finds none.
bool settleMixedLoop(kernel::Machine& machine, const kernel::MixedLoop& loop);

/// Equality under which not-a-number equals itself.
inline bool isSame(double a, double b) {
    return a == b || (std::isnan(a) && std::isnan(b));
}

} // namespace weir::solver
