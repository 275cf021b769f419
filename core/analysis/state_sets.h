// Finds where a fixed choice of states could become singular while another choice is open.
#pragma once

#include "core/analysis/constraint_matrix.h"
#include "core/analysis/system.h"

namespace weir::analysis {

/// `isDummy` tells the columns that a fixed choice leaves to the constraints. Of each set only the candidates,
/// the Jacobian and the size of `states` are filled in.
std::vector<StateSet> findStateSets(const ConstraintMatrix& matrix, const std::vector<bool>& isDummy);

} // namespace weir::analysis
