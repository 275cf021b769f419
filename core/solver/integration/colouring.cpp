#include "core/solver/integration/colouring.h"

#include <algorithm>
#include <numeric>

namespace weir::solver {
namespace {

/// The length past which rows are better taken one by one. Each of those costs as much as a group, and the longest of
/// the others needs a group for each of its columns.
std::size_t longestShortRow(const Graph& rows) {
    constexpr std::size_t leastSaving = 64;
    std::vector<std::size_t> lengths(rows.size());
    std::ranges::transform(rows, lengths.begin(), [](const std::vector<int>& row) { return row.size(); });
    std::ranges::sort(lengths, std::greater());
    std::size_t best = 0;
    for (std::size_t count = 1; count < lengths.size(); ++count) {
        best = count + lengths[count] < best + lengths[best] ? count : best;
    }
    return 2 * (best + lengths[best]) + leastSaving < lengths.front() ? lengths[best] : lengths.front();
}

} // namespace

std::optional<Colouring> colourColumns(Graph rows) {
    for (int row = 0; row < std::ssize(rows); ++row) {
        if (std::find(rows[row].begin(), rows[row].end(), row) == rows[row].end()) {
            rows[row].push_back(row);
        }
    }
    const std::size_t longest = longestShortRow(rows);
    std::vector<int> longRows;
    std::size_t work = 0;
    for (int row = 0; row < std::ssize(rows); ++row) {
        if (rows[row].size() > longest) {
            longRows.push_back(row);
        } else {
            work += rows[row].size() * rows[row].size();
        }
    }
    if (work > 100'000'000 + 1000 * rows.size()) {
        return std::nullopt;
    }
    const Graph rowsOf = transposed(rows, rows.size());
    std::vector<int> groupOf(rows.size());
    std::vector<int> barredFor;
    for (int column = 0; column < std::ssize(rows); ++column) {
        for (const int row : rowsOf[column]) {
            if (rows[row].size() > longest) {
                continue;
            }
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
    return Colouring{std::move(rows), std::move(groupOf), static_cast<int>(barredFor.size()), std::move(longRows)};
}

Colouring fullColouring(int size) {
    std::vector<int> all(size);
    std::iota(all.begin(), all.end(), 0);
    return {Graph(size, all), all, size};
}

} // namespace weir::solver
