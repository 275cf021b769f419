#include "core/solver/integration/colouring.h"

#include <algorithm>
#include <numeric>

namespace weir::solver {

std::optional<Colouring> colourColumns(Graph rows) {
    std::size_t work = 0;
    for (int row = 0; row < std::ssize(rows); ++row) {
        if (std::find(rows[row].begin(), rows[row].end(), row) == rows[row].end()) {
            rows[row].push_back(row);
        }
        work += rows[row].size() * rows[row].size();
    }
    if (work > 100'000'000 + 1000 * rows.size()) {
        return std::nullopt;
    }
    const Graph rowsOf = transposed(rows, rows.size());
    std::vector<int> groupOf(rows.size());
    std::vector<int> barredFor;
    for (int column = 0; column < std::ssize(rows); ++column) {
        for (const int row : rowsOf[column]) {
            for (const int other : rows[row]) {
                if (other < column) {
                    barredFor[groupOf[other]] = column;
                }
            }
        }
        const auto free = std::ranges::find_if(barredFor, [&](int barred) { return barred != column; });
        groupOf[column] = static_cast<int>(free - barredFor.begin());
        if (free == barredFor.end()) {
            barredFor.push_back(column);
        }
    }
    return Colouring{std::move(rows), std::move(groupOf), static_cast<int>(barredFor.size())};
}

Colouring fullColouring(int size) {
    std::vector<int> all(size);
    std::iota(all.begin(), all.end(), 0);
    return {Graph(size, all), all, size};
}

} // namespace weir::solver
