// Gaussian elimination on a sparse matrix, to find which rows and columns are independent.
#pragma once

#include <map>
#include <set>
#include <span>
#include <vector>

namespace weir::analysis {

class SparseElimination {
public:
    using Row = std::map<int, double>;

    SparseElimination(std::vector<Row> rows, std::size_t columnCount);

    /// Finds a pivot for as many of the columns as it can, sparsest first, and returns those that got one.
    /// A pivot is at least `share` times the largest entry of its row.
    std::vector<int> eliminate(std::span<const int> columns, double share = 0);

    /// As it was when it became a pivot row, or else as it is now.
    const Row& row(int index) const { return rows_[index]; }
    bool isPivotRow(int index) const { return isPivotRow_[index]; }
    /// Whether other rows have been added to it.
    bool isChanged(int index) const { return isChanged_[index]; }

private:
    int pivotRowFor(int column, double share) const;
    void pivot(int pivotRow, int column);

    std::vector<Row> rows_;
    std::vector<std::set<int>> rowsOf_; ///< Without the pivot rows.
    std::vector<bool> isPivotRow_;
    std::vector<bool> isChanged_;
};

} // namespace weir::analysis
