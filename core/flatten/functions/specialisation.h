// Turns a function into flat statements, once for each choice of array sizes and known non-Real arguments.
#pragma once

#include "core/flatten/functions/activation.h"
#include "core/flatten/functions/calls.h"

namespace weir::flatten {

/// Whether an earlier call with such inputs has been left for the run already.
bool isSpecialised(Translation& translation, const Signature& signature, const Activation& inputs);

/// A recursive call is specialised for sizes only, or it might never come back to a function that exists.
CallResult callSpecialised(const Site& site, const Signature& signature, const Activation& inputs, bool isRecursive);

} // namespace weir::flatten
