// Rewrites clocked equations as ordinary discrete ones, which hold their values between ticks.
#pragma once

#include "core/flatten/translation.h"

namespace weir::flatten {

/// Does nothing to a model without clocks.
void lowerClocks(Translation& translation);

} // namespace weir::flatten
