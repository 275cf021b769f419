// The derivatives that a function declares for itself (Modelica 3.6, section 12.7).
#pragma once

#include "core/flatten/functions/activation.h"
#include "core/flatten/functions/calls.h"

namespace weir::flatten {

/// Where a `derivative` annotation applies to this call, makes each Real output carry the time derivative it gives.
void attachDerivatives(const Site& site, const Signature& signature, const Activation& inputs,
                       std::vector<Value>& outputs);

} // namespace weir::flatten
