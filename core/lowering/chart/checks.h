// Warns of what a chart may do and its author hardly means.
#pragma once

#include "core/lowering/chart/unfolded_chart.h"

namespace weir::lowering::chart {

/// Steps that no token reaches, joins that never fire, alternatives that may fire together, outputs that are
/// never set, and variables that parallel branches set against each other. The chart has no errors.
void warnOfLikelyMistakes(UnfoldedChart& chart, Diagnostics& diagnostics);

} // namespace weir::lowering::chart
