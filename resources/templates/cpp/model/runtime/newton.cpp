#include "newton.h"

#include "operations.h"

#include <algorithm>

namespace weir {
namespace {

double largest_of(const Vector& values) {
    double largest = 0;
    for (const double value : values) {
        largest = std::max(largest, std::abs(value));
    }
    return largest;
}

} // namespace

void DenseLu::equilibrate() {
    row_scales_.assign(size_, 0);
    column_scales_.assign(size_, 0);
    for (const bool is_row : {true, false}) {
        Vector& scales = is_row ? row_scales_ : column_scales_;
        for (std::size_t index = 0; index < entries_.size(); ++index) {
            double& largest = scales[is_row ? index / size_ : index % size_];
            largest = std::max(largest, std::abs(entries_[index]));
        }
        for (double& scale : scales) {
            scale = scale > 1e-300 ? 1 / scale : 1;
        }
        for (std::size_t index = 0; index < entries_.size(); ++index) {
            entries_[index] *= scales[is_row ? index / size_ : index % size_];
        }
    }
}

bool DenseLu::bring_pivot() {
    double largest = 1e-14;
    std::size_t pivot_row = size_;
    std::size_t pivot_column = size_;
    for (std::size_t row = rank_; row < size_; ++row) {
        for (std::size_t column = rank_; column < size_; ++column) {
            if (std::abs(at(row, column)) > largest) {
                largest = std::abs(at(row, column));
                pivot_row = row;
                pivot_column = column;
            }
        }
    }
    if (pivot_row < size_) {
        std::swap(rows_[rank_], rows_[pivot_row]);
        std::swap(columns_[rank_], columns_[pivot_column]);
    }
    return pivot_row < size_;
}

void DenseLu::factor(Vector matrix, std::size_t size) {
    entries_ = std::move(matrix);
    size_ = size;
    equilibrate();
    rows_.resize(size);
    for (std::size_t index = 0; index < size; ++index) {
        rows_[index] = index;
    }
    columns_ = rows_;
    for (rank_ = 0; bring_pivot(); ++rank_) {
        for (std::size_t row = rank_ + 1; row < size; ++row) {
            const double factor = at(row, rank_) /= at(rank_, rank_);
            for (std::size_t column = rank_ + 1; factor != 0 && column < size; ++column) {
                at(row, column) -= factor * at(rank_, column);
            }
        }
    }
}

bool DenseLu::solve(Vector& values) const {
    Vector work(size_);
    for (std::size_t row = 0; row < size_; ++row) {
        work[row] = values[rows_[row]] * row_scales_[rows_[row]];
    }
    const double noise = 1e-9 * largest_of(work) + 1e-12;
    for (std::size_t row = 0; row < size_; ++row) {
        for (std::size_t column = 0; column < std::min(row, rank_); ++column) {
            work[row] -= at(row, column) * work[column];
        }
    }
    bool is_consistent = true;
    for (std::size_t row = size_; row-- > 0;) {
        for (std::size_t column = row + 1; column < rank_; ++column) {
            work[row] -= at(row, column) * work[column];
        }
        is_consistent = is_consistent && (row < rank_ || std::abs(work[row]) <= noise);
        work[row] = row < rank_ ? work[row] / at(row, row) : 0;
        values[columns_[row]] = work[row] * column_scales_[columns_[row]];
    }
    return is_consistent;
}

bool Newton::evaluate(const Vector& unknowns, Vector& residuals) {
    residuals.resize(unknowns.size());
    try {
        (*function_)(unknowns.data(), residuals.data());
    } catch (const Fault& fault) {
        fault_ = fault.what();
        return false;
    }
    has_evaluated_ = true;
    for (std::size_t index = 0; index < offset_.size(); ++index) {
        residuals[index] -= offset_[index];
    }
    return std::all_of(residuals.begin(), residuals.end(), [](double value) { return std::isfinite(value); });
}

/// By differences, which for linear equations can be long, and so exact.
bool Newton::differentiate() {
    const std::size_t size = unknowns_.size();
    Vector matrix(size * size);
    trial_ = unknowns_;
    for (std::size_t column = 0; column < size; ++column) {
        const double value = unknowns_[column];
        const double nominal = loop_.unknowns[column].nominal;
        const double step = loop_.is_linear ? std::abs(value) + nominal : 1e-7 * (std::abs(value) + 0.01 * nominal);
        trial_[column] = value + step;
        if (!evaluate(trial_, trial_residuals_)) {
            trial_[column] = value - step;
            if (!evaluate(trial_, trial_residuals_)) {
                return false;
            }
        }
        for (std::size_t row = 0; row < size; ++row) {
            matrix[row * size + column] = (trial_residuals_[row] - residuals_[row]) / (trial_[column] - value);
        }
        trial_[column] = value;
    }
    jacobian_.factor(std::move(matrix), size);
    return true;
}

/// Relative to the unknowns.
double Newton::size_of(const Vector& step) const {
    double largest = 0;
    for (std::size_t index = 0; index < step.size(); ++index) {
        const double scale = std::abs(unknowns_[index]) + 1e-4 * loop_.unknowns[index].nominal;
        largest = std::isfinite(step[index]) ? std::max(largest, std::abs(step[index]) / scale) : HUGE_VAL;
    }
    return largest;
}

/// Returns the size of the step that would follow, which is infinite on a fault.
double Newton::try_step(const Vector& step, double share) {
    trial_ = unknowns_;
    for (std::size_t index = 0; index < step.size(); ++index) {
        trial_[index] -= share * step[index];
        if (const Unknown& range = loop_.unknowns[index]; keeps_bounds_) {
            trial_[index] = std::max(range.min, std::min(trial_[index], range.max));
        }
    }
    if (!evaluate(trial_, trial_residuals_)) {
        return HUGE_VAL;
    }
    Vector next = trial_residuals_;
    jacobian_.solve(next);
    return size_of(next);
}

bool Newton::iterate(Vector guess, int most_iterations) {
    constexpr double converged = 1e-10;
    constexpr double noisy = 1e-5;
    unknowns_ = std::move(guess);
    if (!evaluate(unknowns_, residuals_)) {
        return false;
    }
    if (largest_of(residuals_) == 0) {
        return true;
    }
    double last_size = 0;
    for (int iteration = 0; iteration < most_iterations; ++iteration) {
        const bool is_fresh = !has_jacobian_;
        if (is_fresh && !differentiate()) {
            return false;
        }
        Vector step = residuals_;
        const bool is_consistent = jacobian_.solve(step);
        const double size = size_of(step);
        double next = try_step(step, 1);
        // A step can also be tiny because the slope is huge. Then the residuals stay.
        const bool has_converged =
            is_consistent && next < converged && (next <= 0.1 * size || largest_of(trial_residuals_) < 1e-10);
        has_jacobian_ = has_converged || (is_consistent && next < 0.01 * size && (size < 0.1 || loop_.is_linear));
        if (!is_fresh && !has_jacobian_) {
            continue;
        }
        if (!is_consistent && size < noisy) {
            return false;
        }
        for (double share = 1; next == HUGE_VAL || (size >= noisy && next > (1 - share / 4) * size);) {
            if ((share /= 3) < 1e-10) {
                return false;
            }
            next = try_step(step, share);
        }
        unknowns_.swap(trial_);
        residuals_.swap(trial_residuals_);
        const bool is_down_to_noise = is_consistent && std::max({size, last_size, next}) < noisy &&
                                      size <= 3 * last_size && size >= 0.9 * last_size;
        if (has_converged || is_down_to_noise) {
            return true;
        }
        last_size = size;
    }
    has_jacobian_ = false;
    return false;
}

bool Newton::iterate_around(const Vector& centre, double distance) {
    Vector guess = centre;
    for (std::size_t index = 0; index < guess.size(); ++index) {
        // Unequal moves, since equal ones would keep a difference of two unknowns at zero.
        const double unevenness = 1 + 0.3 * std::sin(static_cast<double>(index));
        const Unknown& range = loop_.unknowns[index];
        guess[index] += distance * unevenness * std::max(std::abs(centre[index]), range.nominal);
        guess[index] = keeps_bounds_ ? std::max(range.min, std::min(guess[index], range.max)) : guess[index];
    }
    return iterate(std::move(guess));
}

/// Lets the residuals at the guess fade away bit by bit.
bool Newton::continue_from(const Vector& guess) {
    Vector reached = guess;
    Vector first;
    if (!evaluate(reached, first)) {
        return false;
    }
    double left = 1;
    double stride = 0.1;
    for (int attempt = 0; attempt < 200 && left > 0 && stride > 1e-6; ++attempt) {
        const double next = std::max(left - stride, 0.0);
        offset_ = first;
        for (double& value : offset_) {
            value *= next;
        }
        const bool is_reached = iterate(reached, 25);
        reached = is_reached ? unknowns_ : reached;
        left = is_reached ? next : left;
        stride *= is_reached ? 2 : 0.25;
    }
    offset_.clear();
    return left == 0;
}

void Newton::solve(const Vector& guess, const Residuals& residuals, bool is_wide) {
    function_ = &residuals;
    has_evaluated_ = false;
    Vector last = guess;
    std::replace_if(
        last.begin(), last.end(), [](double value) { return !std::isfinite(value); }, 0);
    if (first_guess_.empty()) {
        first_guess_ = last;
    }
    keeps_bounds_ = !loop_.is_linear;
    // A slope of zero at the guess, as of x*abs(x), is left by a nudge.
    if (iterate_around(last, 0) || iterate_around(last, 1e-6)) {
        return;
    }
    for (const double distance : {0.0, 1e-3, 0.1, -0.1, 1.0, -1.0, 10.0, -10.0, 1e3, -1e3}) {
        if (is_wide && !loop_.is_linear && iterate_around(first_guess_, distance)) {
            return;
        }
    }
    keeps_bounds_ = false;
    if (!loop_.is_linear && (iterate(last) || continue_from(last))) {
        return;
    }
    evaluate(last, residuals_);
    const std::string names = loop_.unknowns[0].name + std::string(last.size() > 1 ? " and others" : "");
    throw Fault(has_evaluated_ ? "no solution was found for " + names : fault_);
}

} // namespace weir
