// LU factorisation of a large sparse matrix with a fixed pattern, by KLU.
#pragma once

#include "core/analysis/system.h"

namespace weir::solver {

class SparseLu {
public:
    /// The entries come row by row.
    SparseLu(std::span<const analysis::MatrixEntry> pattern, std::size_t size);
    SparseLu(const SparseLu&) = delete;
    SparseLu& operator=(const SparseLu&) = delete;
    ~SparseLu();

    /// Takes the values of the entries, and returns false if the matrix is singular.
    bool factor(std::span<double> values);
    /// In place.
    void solve(std::span<double> values);

private:
    struct Klu;
    std::unique_ptr<Klu> klu_;
    std::vector<int> rowStarts_;
    std::vector<int> columns_;
};

} // namespace weir::solver
