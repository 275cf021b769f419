// Forward-mode differentiation of a function's body.
#pragma once

#include "core/flat/derivatives.h"

namespace weir::flat {

/// A function that takes the original's inputs and then the derivatives of the active ones, and gives the
/// derivatives of the original's outputs. Throws `NotDifferentiable`.
Function derivativeOfFunction(ChainRule& rule, FunctionId original, const std::vector<bool>& isInputActive,
                              Respect respect);

} // namespace weir::flat
