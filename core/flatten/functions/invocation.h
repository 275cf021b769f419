// One call of a function. Its body is first run on the arguments as they are: with known arguments that computes the
// result, and with symbolic ones it inlines a short function. Only if that fails is the function turned into
// statements, and the call left for the run.
#pragma once

#include "core/flatten/functions/activation.h"
#include "core/flatten/functions/calls.h"

namespace weir::flatten {

/// An activation with every input set, from its argument or its default, and checked against its declared size.
Activation bindInputs(const Site& site, const Signature& signature, const std::vector<std::optional<Value>>& inputs);

CallResult invoke(const Site& site, const Signature& signature, const Activation& inputs);

} // namespace weir::flatten
