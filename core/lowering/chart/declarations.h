// The components of a lowered chart. Steps, macro steps, workspaces and calls become records, so that results and
// modifiers name them as the chart does: `macro.inner.x`, `macro.limit`.
#pragma once

#include "core/lowering/chart/bookkeeping.h"

namespace weir::lowering::chart {

/// Makes the variables of `lowered` that the actions hold discrete, and adds all that the chart contains.
void declareContents(Scope& chart, Bookkeeping& book, model::Class& lowered, Diagnostics& diagnostics);

} // namespace weir::lowering::chart
