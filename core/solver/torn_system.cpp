#include "core/solver/torn_system.h"

#include <algorithm>
#include <cmath>

namespace weir::solver {

TornSystem::TornSystem(kernel::Machine& machine, const kernel::Loop& loop)
    : machine_(machine), loop_(loop), partials_(loop.partials.size()) {
    constexpr std::size_t largestDense = 80;
    if (size() > largestDense && loop.source->partials && loop.source->steps.empty()) {
        Graph rows(size());
        for (const analysis::MatrixEntry& entry : *loop.source->partials) {
            rows[entry.row].push_back(entry.column);
        }
        sparse_ = std::make_unique<SparseLu>(rows);
    }
}

void TornSystem::read(std::span<double> unknowns) const {
    for (std::size_t index = 0; index < size(); ++index) {
        unknowns[index] = machine_[loop_.source->unknowns[index]];
    }
}

void TornSystem::write(std::span<const double> unknowns) {
    for (std::size_t index = 0; index < size(); ++index) {
        machine_[loop_.source->unknowns[index]] = unknowns[index];
    }
}

bool TornSystem::evaluate(std::span<const double> unknowns, std::span<double> residuals) {
    write(unknowns);
    machine_.effects.resize(effectCount_);
    if (!machine_.run(loop_.computeResiduals)) {
        return false;
    }
    for (std::size_t index = 0; index < size(); ++index) {
        residuals[index] = machine_[loop_.residuals[index]];
    }
    return std::all_of(residuals.begin(), residuals.end(), [](double value) { return std::isfinite(value); });
}

/// Whether they are all finite. A change among them puts the factors out of date.
bool TornSystem::readPartials() {
    for (std::size_t index = 0; index < partials_.size(); ++index) {
        const double value = machine_[loop_.partials[index]];
        if (value != partials_[index]) {
            isFactored_ = false;
            partials_[index] = value;
            if (!std::isfinite(value)) {
                partials_[index] = 0;
                return false;
            }
        }
    }
    return true;
}

void TornSystem::applyChainRule() {
    const std::size_t width = size();
    rows_.assign((loop_.source->steps.size() + width) * width, 0);
    const std::vector<analysis::MatrixEntry>& entries = *loop_.source->partials;
    for (std::size_t index = 0; index < entries.size();) {
        const int rowNumber = entries[index].row;
        double* const row = &rows_[rowNumber * width];
        sizes_.assign(width, 0);
        for (; index < entries.size() && entries[index].row == rowNumber; ++index) {
            const auto column = static_cast<std::size_t>(entries[index].column);
            const double partial = partials_[index];
            if (column < width) {
                row[column] += partial;
                sizes_[column] += std::abs(partial);
                continue;
            }
            const double* const inner = &rows_[(column - width) * width];
            for (std::size_t unknown = 0; unknown < width; ++unknown) {
                row[unknown] += partial * inner[unknown];
                sizes_[unknown] += std::abs(partial * inner[unknown]);
            }
        }
        // What is left when terms cancel is noise, which scaling would pass off as a pivot.
        for (std::size_t unknown = 0; unknown < width; ++unknown) {
            row[unknown] = std::abs(row[unknown]) > 1e-15 * sizes_[unknown] ? row[unknown] : 0;
        }
    }
}

bool TornSystem::takeDifferences(std::span<const double> unknowns, std::span<const double> residuals) {
    const std::size_t width = size();
    std::vector<double> moved(unknowns.begin(), unknowns.end());
    std::vector<double> changed(width);
    rows_.resize(width * width);
    for (std::size_t column = 0; column < width; ++column) {
        double step = 1e-7 * (std::abs(unknowns[column]) + 0.01 * range(column).nominal);
        moved[column] = unknowns[column] + step;
        if (!evaluate(moved, changed)) {
            step = -step;
            moved[column] = unknowns[column] + step;
            if (!evaluate(moved, changed)) {
                return false;
            }
        }
        for (std::size_t row = 0; row < width; ++row) {
            rows_[row * width + column] = (changed[row] - residuals[row]) / step;
        }
        moved[column] = unknowns[column];
    }
    return true;
}

bool TornSystem::linearise(std::span<const double> unknowns, std::span<const double> residuals) {
    if (isFactored_ && loop_.source->hasConstantMatrix) {
        return true;
    }
    if (!loop_.computePartials || !machine_.run(loop_.computePartials) || !readPartials()) {
        isFactored_ = false;
        if (sparse_ || !takeDifferences(unknowns, residuals)) {
            return false;
        }
        dense_.factor(rows_, size());
        return true;
    }
    if (!isFactored_ && sparse_) {
        isSparseSingular_ = !(sparse_->refactor(partials_) > 1e-15) && !(sparse_->factor(partials_) > 1e-15);
    } else if (!isFactored_) {
        applyChainRule();
        dense_.factor(std::span(rows_).last(size() * size()), size());
    }
    isFactored_ = true;
    return true;
}

bool TornSystem::solve(std::span<double> values) {
    if (!sparse_) {
        return dense_.solve(values);
    }
    if (isSparseSingular_) {
        std::fill(values.begin(), values.end(), 0);
        return false;
    }
    sparse_->solve(values);
    return true;
}

} // namespace weir::solver
