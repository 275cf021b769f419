// Forward-mode differentiation of a function's body.
#pragma once

#include "core/analysis/derivatives.h"

namespace weir::analysis {

/// A function that takes the original's inputs and then the derivatives of the active ones, and gives the
/// derivatives of the original's outputs. Throws `NotDifferentiable`.
flat::Function derivativeOfFunction(ChainRule& rule, flat::FunctionId original, const std::vector<bool>& isInputActive,
                                    Respect respect);

} // namespace weir::analysis
