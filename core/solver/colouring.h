// Groups the columns of a sparse Jacobian that share no row, so that one evaluation gives a whole group.
#pragma once

#include "core/graph/graph.h"

#include <optional>

namespace weir::solver {

struct Colouring {
    Graph rowsOf; ///< For each column, in order, with the diagonal.
    Graph groups;
    std::size_t entryCount = 0;
};

/// `rows` lists the columns of each row of a square matrix. Nothing if a large one has rows so full that
/// the groups would save little.
std::optional<Colouring> colourColumns(Graph rows);

} // namespace weir::solver
