// Sparse graphs as lists of neighbours, and their strongly connected components.
#pragma once

#include <vector>

namespace weir {

/// For each node (or row), the nodes (or columns) that its edges lead to.
using Graph = std::vector<std::vector<int>>;

/// Tarjan's algorithm. Each component comes after all those that it has edges to.
std::vector<std::vector<int>> strongComponents(const Graph& graph);

/// For each column, the rows that have an edge to it.
Graph transposed(const Graph& graph, std::size_t columnCount);

} // namespace weir
