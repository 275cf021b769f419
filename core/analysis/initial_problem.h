// The equations that give every variable its first value: the running ones, the initial ones, the fixed starts,
// and as many other starts as it takes to leave nothing open.
#pragma once

#include "core/analysis/system.h"
#include "core/flat/derivatives.h"

namespace weir::analysis {

/// Writes each fixed start as an initial equation, so that it survives the removal of aliases.
void addFixedStarts(Dae& dae);

/// Fills in `System::initial`. A condition that is one too many becomes a check of the solution.
/// `solvedFor` is the matching of the running equations. Throws `Error`.
void poseInitialProblem(System& system, flat::ChainRule& rule, std::span<const VariableId> solvedFor,
                        Diagnostics& diagnostics);

} // namespace weir::analysis
