// LU factorisation of a large sparse matrix with a fixed pattern, by KLU.
#pragma once

#include "core/graph/graph.h"

#include <memory>
#include <span>

namespace weir::solver {

class SparseLu {
public:
    /// `rows` lists the columns of each row.
    explicit SparseLu(const Graph& rows);
    SparseLu(const SparseLu&) = delete;
    SparseLu& operator=(const SparseLu&) = delete;
    ~SparseLu();

    /// Takes the values of the entries, row by row. Returns the smallest pivot over the largest: 0 if it is singular.
    double factor(std::span<double> values);
    /// The same, and quicker, with the last pivots for as long as they serve.
    double refactor(std::span<double> values);
    /// In place.
    void solve(std::span<double> values);
    void solveTransposed(std::span<double> values);

private:
    struct Klu;
    std::unique_ptr<Klu> klu_;
    std::vector<int> rowStarts_{0};
    std::vector<int> columns_;
    double chosenGrowth_ = 0; ///< The reciprocal growth of the entries when the pivots were chosen.
};

} // namespace weir::solver
