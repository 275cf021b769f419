#include "core/solver/sparse_lu.h"

#include <klu.h>

#include <numeric>

namespace weir::solver {

struct SparseLu::Klu {
    klu_common common{};
    klu_symbolic* symbolic = nullptr;
    klu_numeric* numeric = nullptr;
};

// KLU reads by columns, so it factors the transpose, and `solve` transposes again.
SparseLu::SparseLu(std::span<const analysis::MatrixEntry> pattern, std::size_t size)
    : klu_(std::make_unique<Klu>()), rowStarts_(size + 1) {
    for (const analysis::MatrixEntry& entry : pattern) {
        ++rowStarts_[entry.row + 1];
        columns_.push_back(entry.column);
    }
    std::partial_sum(rowStarts_.begin(), rowStarts_.end(), rowStarts_.begin());
    klu_defaults(&klu_->common);
    klu_->common.tol = 0.1;
    klu_->symbolic = klu_analyze(static_cast<int>(size), rowStarts_.data(), columns_.data(), &klu_->common);
}

SparseLu::~SparseLu() {
    klu_free_numeric(&klu_->numeric, &klu_->common);
    klu_free_symbolic(&klu_->symbolic, &klu_->common);
}

bool SparseLu::factor(std::span<double> values) {
    klu_free_numeric(&klu_->numeric, &klu_->common);
    klu_->numeric = klu_factor(rowStarts_.data(), columns_.data(), values.data(), klu_->symbolic, &klu_->common);
    return klu_->numeric != nullptr && klu_rcond(klu_->symbolic, klu_->numeric, &klu_->common) != 0 &&
           klu_->common.rcond > 1e-15;
}

void SparseLu::solve(std::span<double> values) {
    klu_tsolve(klu_->symbolic, klu_->numeric, static_cast<int>(values.size()), 1, values.data(), &klu_->common);
}

} // namespace weir::solver
