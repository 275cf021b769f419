#include "core/solver/linear/iteration_matrix.h"

#include "core/graph/bandwidth.h"

namespace weir::solver {

IterationMatrix::IterationMatrix(const Graph& rows) : rows_(rows) {
    constexpr std::size_t largestAlwaysDense = 12;
    const std::size_t size = rows.size();
    std::size_t entries = 0;
    for (const std::vector<int>& row : rows) {
        entries += row.size();
    }
    if (size <= largestAlwaysDense || entries >= size * size / 4) {
        band_.emplace(size, size - 1, size - 1);
        return;
    }
    // A band that is mostly zeros loses to a sparse solver.
    Band band = narrowBand(rows);
    if (size * (2 * band.below + band.above + 1) <= 3 * entries) {
        band_.emplace(size, band.below, band.above);
        placeOf_ = std::move(band.placeOf);
        work_.resize(size);
    } else {
        sparse_.emplace(rows);
        work_.resize(entries);
    }
}

std::string_view IterationMatrix::kind() const {
    return sparse_ ? "KLU" : placeOf_.empty() ? "dense" : "band";
}

bool IterationMatrix::factor(std::span<const double> jacobian, double gamma) {
    if (band_) {
        band_->clear();
    }
    const auto placed = [&](int index) { return placeOf_.empty() ? index : placeOf_[index]; };
    std::size_t next = 0;
    for (int row = 0; row < std::ssize(rows_); ++row) {
        for (const int column : rows_[row]) {
            double& entry = sparse_ ? work_[next] : band_->at(placed(row), placed(column));
            entry = (row == column ? 1 : 0) - gamma * jacobian[next++];
        }
    }
    return sparse_ ? sparse_->refactor(work_) > 0 : band_->factor();
}

void IterationMatrix::solve(std::span<double> values) {
    if (sparse_) {
        sparse_->solve(values);
    } else if (placeOf_.empty()) {
        band_->solve(values);
    } else {
        for (std::size_t index = 0; index < values.size(); ++index) {
            work_[placeOf_[index]] = values[index];
        }
        band_->solve(work_);
        for (std::size_t index = 0; index < values.size(); ++index) {
            values[index] = work_[placeOf_[index]];
        }
    }
}

} // namespace weir::solver
