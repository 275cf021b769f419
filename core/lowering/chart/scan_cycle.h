// The algorithm of a chart: what happens at the start time, and at each scan.
#pragma once

#include "core/lowering/chart/expressions.h"

namespace weir::lowering::chart {

/// The algorithms that run `root` and all within it. Reports its faults and goes on.
std::vector<model::Algorithm> scanCycle(const Lowering& lowering, Scope& root);

/// The initial equation that puts the first scan at the first multiple of the period after the start time.
model::Equation firstScanEquation(const Bookkeeping& book, const Scope& chart);

} // namespace weir::lowering::chart
