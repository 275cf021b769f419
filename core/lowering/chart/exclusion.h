// Whether two conditions can hold at once.
#pragma once

#include "core/lowering/chart/unfolded_chart.h"

namespace weir::lowering::chart {

/// It searches the values of the Booleans in them and of what they compare, and takes a parameter at its declared
/// value. Different variables count as independent. False also if the search is too long.
bool canHoldTogether(Scope& scope, const model::Expression& first, const model::Expression& second);

} // namespace weir::lowering::chart
