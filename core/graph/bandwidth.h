// An order of the nodes of a graph in which edges are short, so that its matrix is a narrow band.
#pragma once

#include "core/graph/graph.h"

namespace weir {

struct Band {
    std::vector<int> placeOf; ///< For each node.
    int below = 0;            ///< The longest edge to an earlier place.
    int above = 0;
};

/// The order of Cuthill and McKee, or its reverse, whichever has less below the diagonal.
Band narrowBand(const Graph& graph);

} // namespace weir
