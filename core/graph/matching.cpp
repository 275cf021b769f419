#include "core/graph/matching.h"

#include <algorithm>

namespace weir {
namespace {

/// All that alternating paths reach from the free nodes of one side: first of that side, then of the other.
template <typename Partner>
std::pair<std::vector<int>, std::vector<int>> alternate(std::vector<int> near, const Graph& edges, std::size_t farCount,
                                                        const Partner& partnerOf) {
    std::vector<int> far;
    std::vector<bool> isReached(farCount);
    for (std::size_t next = 0; next < near.size(); ++next) {
        for (const int node : edges[near[next]]) {
            if (!isReached[node]) {
                isReached[node] = true;
                far.push_back(node);
                near.push_back(partnerOf(node));
            }
        }
    }
    std::sort(near.begin(), near.end());
    std::sort(far.begin(), far.end());
    return {near, far};
}

} // namespace

Matching::Matching(std::size_t columnCount) {
    growColumns(columnCount);
}

int Matching::addRow(std::vector<int> columns) {
    graph_.push_back(std::move(columns));
    columnOf_.push_back(none);
    return static_cast<int>(graph_.size()) - 1;
}

void Matching::growColumns(std::size_t columnCount) {
    rowOf_.resize(columnCount, none);
    marks_.resize(columnCount, Mark::Open);
    reachedFrom_.resize(columnCount, none);
}

void Matching::pair(int row, int column) {
    columnOf_[row] = column;
    rowOf_[column] = row;
}

void Matching::suggest(int row, int column) {
    const std::vector<int>& edges = graph_[row];
    if (std::find(edges.begin(), edges.end(), column) != edges.end() && columnOf_[row] == none &&
        rowOf_[column] == none) {
        pair(row, column);
    }
}

bool Matching::augment(int row) {
    reachedRows_.assign(1, row);
    int free = none;
    for (std::size_t next = 0; next < reachedRows_.size() && free == none; ++next) {
        const int from = reachedRows_[next];
        for (const int column : graph_[from]) {
            if (marks_[column] != Mark::Open) {
                continue;
            }
            reachedFrom_[column] = from;
            if (rowOf_[column] == none) {
                free = column;
                break;
            }
            marks_[column] = Mark::Reached;
            reachedRows_.push_back(rowOf_[column]);
        }
    }
    for (std::size_t index = 1; index < reachedRows_.size(); ++index) {
        marks_[columnOf_[reachedRows_[index]]] = free == none ? Mark::Closed : Mark::Open;
    }
    for (int column = free; column != none;) {
        const int from = reachedFrom_[column];
        const int released = columnOf_[from];
        pair(from, column);
        column = released;
    }
    return free != none;
}

/// Karp and Sipser's rule: a row or column with one free neighbour can take it at no loss. That settles all but
/// the loops of a model in linear time, whatever the order of its equations.
void Matching::matchForcedPairs() {
    const Graph rowsOf = transposed(graph_, columnCount());
    const auto isFreeColumn = [&](int column) { return rowOf_[column] == none; };
    const auto isFreeRow = [&](int row) { return columnOf_[row] == none; };
    std::vector<std::ptrdiff_t> rowDegree(graph_.size());
    std::vector<std::ptrdiff_t> columnDegree(columnCount());
    std::vector<int> singleRows;
    std::vector<int> singleColumns;
    for (int row = static_cast<int>(graph_.size()) - 1; row >= 0; --row) {
        rowDegree[row] = std::count_if(graph_[row].begin(), graph_[row].end(), isFreeColumn);
        if (rowDegree[row] == 1) {
            singleRows.push_back(row);
        }
    }
    for (int column = 0; column < std::ssize(rowsOf); ++column) {
        columnDegree[column] = std::count_if(rowsOf[column].begin(), rowsOf[column].end(), isFreeRow);
        if (columnDegree[column] == 1) {
            singleColumns.push_back(column);
        }
    }
    const auto take = [&](int row, int column) {
        pair(row, column);
        std::copy_if(rowsOf[column].begin(), rowsOf[column].end(), std::back_inserter(singleRows),
                     [&](int other) { return --rowDegree[other] == 1; });
        std::copy_if(graph_[row].begin(), graph_[row].end(), std::back_inserter(singleColumns),
                     [&](int other) { return --columnDegree[other] == 1; });
    };
    while (!singleRows.empty() || !singleColumns.empty()) {
        const bool isRow = !singleRows.empty();
        std::vector<int>& singles = isRow ? singleRows : singleColumns;
        const int node = singles.back();
        singles.pop_back();
        if (isRow && isFreeRow(node) && rowDegree[node] == 1) {
            take(node, *std::find_if(graph_[node].begin(), graph_[node].end(), isFreeColumn));
        } else if (!isRow && isFreeColumn(node) && columnDegree[node] == 1) {
            take(*std::find_if(rowsOf[node].begin(), rowsOf[node].end(), isFreeRow), node);
        }
    }
}

std::vector<int> Matching::maximise() {
    matchForcedPairs();
    std::vector<int> left;
    for (int row = 0; row < std::ssize(graph_); ++row) {
        if (columnOf_[row] == none && !augment(row)) {
            left.push_back(row);
        }
    }
    return left;
}

Imbalance dulmageMendelsohn(const Matching& matching, const std::vector<int>& unknowns) {
    const Graph& graph = matching.graph();
    std::vector<int> freeRows;
    for (int row = 0; row < std::ssize(graph); ++row) {
        if (matching.columnOf(row) == Matching::none) {
            freeRows.push_back(row);
        }
    }
    std::vector<int> freeColumns;
    std::copy_if(unknowns.begin(), unknowns.end(), std::back_inserter(freeColumns),
                 [&](int column) { return matching.rowOf(column) == Matching::none; });

    auto [surplus, contested] =
        alternate(freeRows, graph, matching.columnCount(), [&](int column) { return matching.rowOf(column); });
    auto [loose, scarce] = alternate(freeColumns, transposed(graph, matching.columnCount()), graph.size(),
                                     [&](int row) { return matching.columnOf(row); });
    return {std::move(surplus), std::move(contested), std::move(loose), std::move(scarce)};
}

} // namespace weir
