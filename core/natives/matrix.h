// A matrix of numbers, as tables and data files hold them.
#pragma once

#include <cstddef>
#include <vector>

namespace weir::natives {

struct Matrix {
    std::size_t rows = 0;
    std::size_t columns = 0;
    std::vector<double> values; ///< Row by row.

    double at(std::size_t row, std::size_t column) const { return values[row * columns + column]; }

    std::vector<double> column(std::size_t column) const {
        std::vector<double> result(rows);
        for (std::size_t row = 0; row < rows; ++row) {
            result[row] = at(row, column);
        }
        return result;
    }

    Matrix transposed() const {
        Matrix result{columns, rows, std::vector<double>(values.size())};
        for (std::size_t position = 0; position < values.size(); ++position) {
            result.values[position] = at(position % rows, position / rows);
        }
        return result;
    }
};

} // namespace weir::natives
