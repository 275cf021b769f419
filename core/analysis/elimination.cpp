#include "core/analysis/elimination.h"

#include <algorithm>
#include <cmath>

namespace weir::analysis {

SparseElimination::SparseElimination(std::vector<Row> rows, std::size_t columnCount)
    : rows_(std::move(rows)), rowsOf_(columnCount), isPivotRow_(rows_.size()), isChanged_(rows_.size()) {
    for (int index = 0; index < std::ssize(rows_); ++index) {
        for (const auto& entry : rows_[index]) {
            rowsOf_[entry.first].insert(rowsOf_[entry.first].end(), index);
        }
    }
}

std::vector<int> SparseElimination::eliminate(std::span<const int> columns, double share) {
    std::vector<bool> isWaiting(rowsOf_.size());
    // An entry is out of date once its column has another count, and a newer one is then in the queue too.
    std::set<std::pair<std::size_t, int>> queue;
    for (const int column : columns) {
        if (!rowsOf_[column].empty()) {
            isWaiting[column] = true;
            queue.emplace(rowsOf_[column].size(), column);
        }
    }
    std::vector<int> pivots;
    while (!queue.empty()) {
        const auto [count, column] = queue.extract(queue.begin()).value();
        const int pivotRow = count == rowsOf_[column].size() ? pivotRowFor(column, share) : -1;
        if (pivotRow < 0) {
            continue;
        }
        pivot(pivotRow, column);
        pivots.push_back(column);
        isWaiting[column] = false;
        for (const auto& entry : rows_[pivotRow]) {
            if (isWaiting[entry.first]) {
                queue.emplace(rowsOf_[entry.first].size(), entry.first);
            }
        }
    }
    return pivots;
}

/// The shortest row among those whose entry is not much smaller than the column's largest.
int SparseElimination::pivotRowFor(int column, double share) const {
    constexpr double stability = 0.01;
    double largest = 0;
    for (const int index : rowsOf_[column]) {
        largest = std::max(largest, std::abs(rows_[index].at(column)));
    }
    int best = -1;
    for (const int index : rowsOf_[column]) {
        const Row& row = rows_[index];
        const double size = std::abs(row.at(column));
        const auto dwarfsIt = [&](const auto& entry) { return share * std::abs(entry.second) > size; };
        if (size >= stability * largest && (best < 0 || row.size() < rows_[best].size()) &&
            (share == 0 || std::none_of(row.begin(), row.end(), dwarfsIt))) {
            best = index;
        }
    }
    return best;
}

void SparseElimination::pivot(int pivotRow, int column) {
    constexpr double cancellation = 1e-10;
    isPivotRow_[pivotRow] = true;
    for (const auto& entry : rows_[pivotRow]) {
        rowsOf_[entry.first].erase(pivotRow);
    }
    for (const int index : std::vector(rowsOf_[column].begin(), rowsOf_[column].end())) {
        Row& row = rows_[index];
        isChanged_[index] = true;
        const double factor = row[column] / rows_[pivotRow][column];
        for (const auto& [other, value] : rows_[pivotRow]) {
            double& entry = row[other];
            entry -= factor * value;
            if (std::abs(entry) <= cancellation * std::abs(factor * value)) {
                row.erase(other);
                rowsOf_[other].erase(index);
            } else {
                rowsOf_[other].insert(index);
            }
        }
    }
}

} // namespace weir::analysis
