// The Jacobian of the constraints of one depth, and how much each of its variables deserves to be a state.
#pragma once

#include "core/analysis/dae.h"

namespace weir::analysis {

enum class Claim : std::uint8_t { Never, Derivative, Undifferentiated, Avoid, Default, Prefer, Required };

struct ConstraintMatrix {
    struct Entry {
        int column = 0;
        ExpressionId value; ///< Absent where there is no symbolic derivative.
        bool isConstant = false;
    };

    std::vector<std::vector<Entry>> rows;
    std::vector<flat::Origin> origins; ///< Of the rows.
    std::vector<VariableId> variables; ///< Of the columns.
    std::vector<Claim> claims;         ///< Of the columns.
};

} // namespace weir::analysis
