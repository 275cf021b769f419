// Matching of rows (equations) to columns (unknowns), and the Dulmage-Mendelsohn decomposition.
#pragma once

#include "core/graph/graph.h"

#include <cstdint>

namespace weir {

/// A matching that grows a row at a time. A row that has a column keeps having one.
class Matching {
public:
    static constexpr int none = -1;

    explicit Matching(std::size_t columnCount);

    /// The new row starts without a column.
    int addRow(std::vector<int> columns);
    void growColumns(std::size_t columnCount);
    /// Only if the row has that edge and both are free.
    void suggest(int row, int column);

    /// Finds the row a column by an augmenting path. If there is none, the search has reached `reachedRows`, which
    /// have too few columns between them. Those columns can never serve another row, and later searches skip them.
    bool augment(int row);
    const std::vector<int>& reachedRows() const { return reachedRows_; }
    /// Matches as many of the rows as can be, and returns those that are left.
    std::vector<int> maximise();

    const Graph& graph() const { return graph_; }
    std::size_t columnCount() const { return rowOf_.size(); }
    int columnOf(int row) const { return columnOf_[row]; }
    int rowOf(int column) const { return rowOf_[column]; }

private:
    enum class Mark : std::uint8_t { Open, Reached, Closed };

    void matchForcedPairs();
    void pair(int row, int column);

    Graph graph_;
    std::vector<int> columnOf_;
    std::vector<int> rowOf_;
    std::vector<Mark> marks_;
    std::vector<int> reachedFrom_;
    std::vector<int> reachedRows_;
};

/// The parts of a system that keep it from having a perfect matching. They do not depend on the matching found.
struct Imbalance {
    std::vector<int> surplusRows; ///< The over-determined part: more rows than the columns that they use.
    std::vector<int> contestedColumns;
    std::vector<int> looseColumns; ///< The under-determined part: more columns than the rows that use them.
    std::vector<int> scarceRows;
};

/// The matching must be maximal. Only the columns in `unknowns` need a row.
Imbalance dulmageMendelsohn(const Matching& matching, const std::vector<int>& unknowns);

} // namespace weir
