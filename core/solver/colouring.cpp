#include "core/solver/colouring.h"

#include <algorithm>

namespace weir::solver {

std::optional<Colouring> colourColumns(Graph rows) {
    Colouring colouring;
    std::size_t work = 0;
    for (int row = 0; row < std::ssize(rows); ++row) {
        if (std::find(rows[row].begin(), rows[row].end(), row) == rows[row].end()) {
            rows[row].push_back(row);
        }
        colouring.entryCount += rows[row].size();
        work += rows[row].size() * rows[row].size();
    }
    if (work > 100'000'000 + 1000 * rows.size()) {
        return std::nullopt;
    }
    colouring.rowsOf = transposed(rows, rows.size());

    std::vector<std::size_t> groupOf(rows.size());
    std::vector<int> barredFor;
    for (int column = 0; column < std::ssize(rows); ++column) {
        for (const int row : colouring.rowsOf[column]) {
            for (const int other : rows[row]) {
                if (other < column) {
                    barredFor[groupOf[other]] = column;
                }
            }
        }
        groupOf[column] =
            std::find_if(barredFor.begin(), barredFor.end(), [&](int barred) { return barred != column; }) -
            barredFor.begin();
        if (groupOf[column] == barredFor.size()) {
            barredFor.push_back(column);
            colouring.groups.emplace_back();
        }
        colouring.groups[groupOf[column]].push_back(column);
    }
    return colouring;
}

} // namespace weir::solver
