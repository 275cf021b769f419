// Turns a step's actions into statements.
#pragma once

#include "core/lowering/chart/expressions.h"

namespace weir::lowering::chart {

/// Those with this qualifier, in the order written. Of N actions, what sets their variables to `normalValue`.
/// Reports its faults and goes on.
Statements actionsOf(const Lowering& lowering, const Step& step, model::Qualifier qualifier, bool normalValue = true);

} // namespace weir::lowering::chart
