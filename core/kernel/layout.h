// The order of the variables in the registers, chosen so that sweeps find their values in rows.
#pragma once

#include "core/analysis/index_sets.h"

namespace weir::kernel {

/// All the states, in the order in which the sets give their derivatives. Then those derivatives, and then what the
/// sets give and read. A variable may come more than once.
std::vector<flat::VariableId> layoutFor(const analysis::System& system, std::span<const analysis::IndexSet> sets);

} // namespace weir::kernel
