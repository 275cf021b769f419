// Groups the columns of a sparse Jacobian that share no row, so that one direction gives a whole group.
#pragma once

#include "core/graph/graph.h"

#include <optional>

namespace weir::solver {

struct Colouring {
    Graph rows;               ///< The columns of each row, with the diagonal.
    std::vector<int> groupOf; ///< For each column.
    int groupCount = 0;
    /// A few rows so full that they would keep all columns apart. The groups take no heed of them.
    std::vector<int> longRows;
};

/// `rows` lists the columns of each row of a square matrix. Nothing if a large one has so many full rows that
/// the groups would save little.
std::optional<Colouring> colourColumns(Graph rows);

/// Every entry, and each column by itself.
Colouring fullColouring(int size);

} // namespace weir::solver
