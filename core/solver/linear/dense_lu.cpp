#include "core/solver/linear/dense_lu.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace weir::solver {
namespace {

/// A power of two, so that scaling rounds nothing.
double scaleFor(double largest) {
    return largest > 0 ? std::ldexp(1.0, -std::max(std::ilogb(largest), -1000)) : 1;
}

} // namespace

void DenseLu::equilibrate() {
    rowScales_.resize(size_);
    columnScales_.assign(size_, 0);
    for (std::size_t row = 0; row < size_; ++row) {
        double largest = 0;
        for (std::size_t column = 0; column < size_; ++column) {
            largest = std::max(largest, std::abs(at(row, column)));
        }
        rowScales_[row] = scaleFor(largest);
        for (std::size_t column = 0; column < size_; ++column) {
            at(row, column) *= rowScales_[row];
            columnScales_[column] = std::max(columnScales_[column], std::abs(at(row, column)));
        }
    }
    std::transform(columnScales_.begin(), columnScales_.end(), columnScales_.begin(), scaleFor);
    for (std::size_t row = 0; row < size_; ++row) {
        for (std::size_t column = 0; column < size_; ++column) {
            at(row, column) *= columnScales_[column];
        }
    }
}

bool DenseLu::bringPivotTo(std::size_t step) {
    constexpr double roundingNoise = 4e-15;
    double largest = roundingNoise;
    std::size_t pivotRow = size_;
    std::size_t pivotColumn = size_;
    for (std::size_t row = step; row < size_; ++row) {
        for (std::size_t column = step; column < size_; ++column) {
            if (std::abs(at(row, column)) > largest) {
                largest = std::abs(at(row, column));
                pivotRow = row;
                pivotColumn = column;
            }
        }
    }
    if (pivotRow == size_) {
        return false;
    }
    std::swap(rows_[step], rows_[pivotRow]);
    std::swap(columns_[step], columns_[pivotColumn]);
    for (std::size_t index = 0; index < size_; ++index) {
        std::swap(at(step, index), at(pivotRow, index));
    }
    for (std::size_t index = 0; index < size_; ++index) {
        std::swap(at(index, step), at(index, pivotColumn));
    }
    return true;
}

void DenseLu::factor(std::span<const double> matrix, std::size_t size) {
    size_ = size;
    entries_.assign(matrix.begin(), matrix.end());
    equilibrate();
    rows_.resize(size);
    std::iota(rows_.begin(), rows_.end(), 0);
    columns_ = rows_;
    work_.resize(size);
    for (rank_ = 0; rank_ < size && bringPivotTo(rank_); ++rank_) {
        for (std::size_t row = rank_ + 1; row < size; ++row) {
            const double factor = at(row, rank_) /= at(rank_, rank_);
            for (std::size_t column = rank_ + 1; factor != 0 && column < size; ++column) {
                at(row, column) -= factor * at(rank_, column);
            }
        }
    }
}

bool DenseLu::solve(std::span<double> values) {
    double largest = 0;
    for (std::size_t row = 0; row < size_; ++row) {
        double value = values[rows_[row]] * rowScales_[rows_[row]];
        largest = std::max(largest, std::abs(value));
        for (std::size_t column = 0; column < std::min(row, rank_); ++column) {
            value -= at(row, column) * work_[column];
        }
        work_[row] = value;
    }
    bool isConsistent = true;
    for (std::size_t row = size_; row-- > 0;) {
        if (row >= rank_) {
            isConsistent = isConsistent && std::abs(work_[row]) <= 1e-9 * largest + 1e-12;
            work_[row] = 0;
        } else {
            for (std::size_t column = row + 1; column < rank_; ++column) {
                work_[row] -= at(row, column) * work_[column];
            }
            work_[row] /= at(row, row);
        }
        values[columns_[row]] = work_[row] * columnScales_[columns_[row]];
    }
    return isConsistent;
}

void DenseLu::solveTransposed(std::span<double> values) {
    for (std::size_t column = 0; column < size_; ++column) {
        double value = values[columns_[column]] * columnScales_[columns_[column]];
        for (std::size_t row = 0; row < column; ++row) {
            value -= at(row, column) * work_[row];
        }
        work_[column] = value / at(column, column);
    }
    for (std::size_t column = size_; column-- > 0;) {
        for (std::size_t row = column + 1; row < size_; ++row) {
            work_[column] -= at(row, column) * work_[row];
        }
        values[rows_[column]] = work_[column] * rowScales_[rows_[column]];
    }
}

} // namespace weir::solver
