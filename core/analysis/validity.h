// For which values of its parameters an analysed system is still the right one.
#pragma once

#include "core/analysis/analyse.h"

namespace weir::analysis {

/// Whether the system, and a program compiled from it, can be run with these values in place of its own.
/// It cannot if one of them decides the structure: a size, a branch, a factor that is zero, the choice of states, the
/// tearing of a loop, or the bounds and scale of a variable. Takes one pass. Call it through `runOnDeepStack`.
bool holdsFor(const System& system, std::span<const flat::ParameterValue> values);

} // namespace weir::analysis
