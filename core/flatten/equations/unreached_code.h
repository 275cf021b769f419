// Checks on what flattening never evaluates, such as a branch that parameters rule out.
#pragma once

#include "core/flatten/translation.h"

namespace weir::flatten {

/// Once for each class of the model and each function that it calls: every name must be declared, and a function
/// should give a value to each variable that it reads or returns.
void checkUnreachedCode(Translation& translation, std::span<Instance* const> instances);

} // namespace weir::flatten
