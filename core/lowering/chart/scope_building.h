// Makes the scopes of a chart from its text: the variables, steps and transitions of each, and what nests within.
#pragma once

#include "core/lowering/chart/unfolded_chart.h"

namespace weir::lowering::chart {

/// The parameters of a call that stand for variables outside it.
using References = std::vector<std::pair<Name, Variable*>>;

/// Adds the chart's own scope, with the components that its class declares and inherits.
Scope& addChartScope(UnfoldedChart& chart, Diagnostics& diagnostics);

/// Adds a copy of a procedure. `call` says of what kind, where and on which clock. Its own calls are left unbound.
Scope& addCallScope(UnfoldedChart& chart, Scope call, const References& references, Diagnostics& diagnostics);

} // namespace weir::lowering::chart
