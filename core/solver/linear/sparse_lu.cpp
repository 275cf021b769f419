#include "core/solver/linear/sparse_lu.h"

#include <klu.h>

namespace weir::solver {

struct SparseLu::Klu {
    klu_common common{};
    klu_symbolic* symbolic = nullptr;
    klu_numeric* numeric = nullptr;

    double pivotRatio() { return numeric != nullptr && klu_rcond(symbolic, numeric, &common) != 0 ? common.rcond : 0; }
};

// KLU reads by columns, so it factors the transpose, and `solve` transposes again.
SparseLu::SparseLu(const Graph& rows) : klu_(std::make_unique<Klu>()) {
    for (const std::vector<int>& row : rows) {
        columns_.insert(columns_.end(), row.begin(), row.end());
        rowStarts_.push_back(static_cast<int>(columns_.size()));
    }
    klu_defaults(&klu_->common);
    // With the default of a thousandth, errors can grow along a chain of small diagonal pivots.
    klu_->common.tol = 0.1;
    klu_->symbolic = klu_analyze(static_cast<int>(rows.size()), rowStarts_.data(), columns_.data(), &klu_->common);
}

SparseLu::~SparseLu() {
    klu_free_numeric(&klu_->numeric, &klu_->common);
    klu_free_symbolic(&klu_->symbolic, &klu_->common);
}

double SparseLu::factor(std::span<double> values) {
    klu_free_numeric(&klu_->numeric, &klu_->common);
    klu_->numeric = klu_factor(rowStarts_.data(), columns_.data(), values.data(), klu_->symbolic, &klu_->common);
    return klu_->pivotRatio();
}

double SparseLu::refactor(std::span<double> values) {
    const auto call = [&](auto* function) {
        return klu_->numeric != nullptr && function(rowStarts_.data(), columns_.data(), values.data(), klu_->symbolic,
                                                    klu_->numeric, &klu_->common) != 0;
    };
    if (call(klu_refactor) && call(klu_rgrowth) && klu_->common.rgrowth > 1e-3 * chosenGrowth_) {
        if (const double ratio = klu_->pivotRatio(); ratio > 0) {
            return ratio;
        }
    }
    const double ratio = factor(values);
    chosenGrowth_ = call(klu_rgrowth) ? klu_->common.rgrowth : 0;
    return ratio;
}

void SparseLu::solve(std::span<double> values) {
    klu_tsolve(klu_->symbolic, klu_->numeric, static_cast<int>(values.size()), 1, values.data(), &klu_->common);
}

void SparseLu::solveTransposed(std::span<double> values) {
    klu_solve(klu_->symbolic, klu_->numeric, static_cast<int>(values.size()), 1, values.data(), &klu_->common);
}

} // namespace weir::solver
