// Sorts matched equations into blocks that can be computed one after another (block lower triangular form).
#pragma once

#include "core/analysis/system.h"
#include "core/flat/derivatives.h"

namespace weir::analysis {

/// Whether equations for Boolean, Integer and String variables alone may depend on each other.
enum class DiscreteLoops : std::uint8_t { Refused, Iterated };

/// `solvedFor` has the variable that each equation is matched to. Throws `Error`.
/// Where `earlier` has the same equations in the same places, its solutions of them are taken over.
Schedule sortIntoBlocks(Dae& dae, flat::ChainRule& rule, Equations equations, std::span<const VariableId> solvedFor,
                        DiscreteLoops discreteLoops, const Schedule& earlier = {});

} // namespace weir::analysis
