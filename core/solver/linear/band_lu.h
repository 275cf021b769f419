// LU factorisation with partial pivoting of a matrix whose entries lie near the diagonal, or of a full one.
// LAPACK's routines call a subroutine for each column, which makes them slower than KLU on the narrow bands of a plant.
#pragma once

#include <span>
#include <vector>

namespace weir::solver {

class BandLu {
public:
    /// How far entries reach from the diagonal. With `size` - 1 both ways the matrix is full.
    BandLu(std::size_t size, std::size_t below, std::size_t above);

    void clear();
    /// Within the band.
    double& at(std::size_t row, std::size_t column) { return entries_[column * stride_ + offset_ + row]; }
    /// False if the matrix is singular.
    bool factor();
    /// In place.
    void solve(std::span<double> values);

private:
    std::size_t size_;
    std::size_t below_;
    std::size_t above_; ///< With room for what pivoting brings up.
    std::size_t stride_;
    std::size_t offset_;
    std::vector<double> entries_; ///< By columns. The factors have the inverses of the pivots on their diagonal.
    std::vector<std::size_t> pivots_;
};

} // namespace weir::solver
