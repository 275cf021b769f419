// LU factorisation of a small dense matrix, which also tells when it is singular.
#pragma once

#include <span>
#include <vector>

namespace weir::solver {

/// Rows and columns are scaled alike first, and pivoting is complete, so the rank does not depend on units.
class DenseLu {
public:
    /// `matrix` is square, row by row.
    void factor(std::span<const double> matrix, std::size_t size);
    bool isSingular() const { return rank_ < size_; }

    /// In place. If the matrix is singular the open unknowns are zero, and the result says whether that solves it.
    bool solve(std::span<double> values);
    /// In place, for a matrix that is not singular.
    void solveTransposed(std::span<double> values);

private:
    double& at(std::size_t row, std::size_t column) { return entries_[row * size_ + column]; }
    void equilibrate();
    bool bringPivotTo(std::size_t step);

    std::size_t size_ = 0;
    std::size_t rank_ = 0;
    std::vector<double> entries_;
    std::vector<double> rowScales_;
    std::vector<double> columnScales_;
    std::vector<std::size_t> rows_;
    std::vector<std::size_t> columns_;
    std::vector<double> work_;
};

} // namespace weir::solver
