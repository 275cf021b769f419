// The matrix I - gamma J of Newton's method in a stiff integrator, factored in the way that suits its pattern.
#pragma once

#include "core/solver/linear/band_lu.h"
#include "core/solver/linear/sparse_lu.h"

#include <optional>
#include <string_view>

namespace weir::solver {

class IterationMatrix {
public:
    /// `rows` lists the columns of each row, with the diagonal, and must outlive this.
    explicit IterationMatrix(const Graph& rows);

    /// "dense", "band" or "KLU".
    std::string_view kind() const;
    /// Takes the entries of J, row by row. False if the matrix is singular.
    bool factor(std::span<const double> jacobian, double gamma);
    /// In place.
    void solve(std::span<double> values);

private:
    const Graph& rows_;
    std::optional<BandLu> band_;
    std::vector<int> placeOf_; ///< Of each row and column in the band. Empty if the matrix is taken as dense.
    std::optional<SparseLu> sparse_;
    std::vector<double> work_;
};

} // namespace weir::solver
