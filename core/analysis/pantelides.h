// Pantelides' algorithm: differentiates the equations that constrain states, until the highest derivatives
// can all be solved for.
#pragma once

#include "core/analysis/time_derivatives.h"
#include "core/graph/matching.h"

namespace weir::analysis {

/// Element k - 1 lists the running equations that were differentiated k more times: the constraints of that depth.
using Constraints = std::vector<std::vector<std::size_t>>;

/// `balance` is a perfect matching in which a variable and its derivatives are one column.
/// The new equations are appended. Throws `Error`.
Constraints reduceIndex(Dae& dae, const Matching& balance, TimeDerivatives& derivatives);

} // namespace weir::analysis
