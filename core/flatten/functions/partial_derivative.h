// Functions defined as `function f = der(g, x, ...)` (Modelica 3.6, section 12.7.2).
#pragma once

#include "core/flatten/functions/calls.h"

namespace weir::flatten {

CallResult callPartialDerivative(const Site& site, ClassNode& function, const Arguments& arguments);

} // namespace weir::flatten
