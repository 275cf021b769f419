// The algorithm of a chart: what happens at the start time, and at each scan.
#pragma once

#include "core/lowering/chart/expressions.h"

namespace weir::lowering::chart {

/// The algorithms that run `root` and all within it. Reports its faults and goes on.
std::vector<model::Algorithm> scanCycle(const Lowering& lowering, Scope& root);

} // namespace weir::lowering::chart
