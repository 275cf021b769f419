// The dummy derivative method: chooses which differentiated variables are states, and which the constraints give.
#pragma once

#include "core/analysis/pantelides.h"
#include "core/analysis/system.h"

namespace weir::analysis {

/// Sets `Facts::isState`, and returns the sets whose choice must be left to the run. Throws `Error`.
std::vector<StateSet> selectStates(Dae& dae, const Constraints& constraints, flat::ChainRule& rule,
                                   TimeDerivatives& derivatives);

/// The equations that tie the states of a set, and their derivatives, to the selected candidates.
std::vector<Equation> selectionEquations(Dae& dae, const StateSet& set);

} // namespace weir::analysis
