// Explains why equations and variables do not pair up, by component and line, with the usual cause.
#pragma once

#include "core/analysis/dae.h"
#include "core/graph/matching.h"

namespace weir::analysis {

/// `matching` is a maximal one of `equations` that is not perfect. Where the model as it was written shows the
/// fault too, the explanation is in its terms.
void reportImbalance(const Dae& dae, const Equations& equations, const Matching& matching,
                     const std::vector<int>& unknowns, Diagnostics& diagnostics);

/// The paths of the terminals whose potentials are among these variables or their aliases.
std::vector<std::string> terminalsAmong(const Dae& dae, std::span<const VariableId> variables);

} // namespace weir::analysis
