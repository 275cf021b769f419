#include "core/solver/newton.h"

#include <algorithm>
#include <cmath>

namespace weir::solver {
namespace {

/// Sizes of steps, relative to the unknowns.
constexpr double convergedSize = 1e-10;
constexpr double noisySize = 1e-5;

double largestOf(std::span<const double> values) {
    double largest = 0;
    for (const double value : values) {
        largest = std::max(largest, std::abs(value));
    }
    return largest;
}

} // namespace

Newton::Newton(TornSystem& system)
    : system_(system), unknowns_(system.size()), residuals_(system.size()), step_(system.size()), trial_(system.size()),
      trialResiduals_(system.size()), nextStep_(system.size()), offset_(system.size()) {}

bool Newton::evaluate(std::span<const double> unknowns, std::span<double> residuals) {
    if (!system_.evaluate(unknowns, residuals)) {
        return false;
    }
    hasEvaluated_ = true;
    std::transform(residuals.begin(), residuals.end(), offset_.begin(), residuals.begin(), std::minus());
    return true;
}

double Newton::sizeOf(std::span<const double> step) const {
    double largest = 0;
    for (std::size_t index = 0; index < step.size(); ++index) {
        const double scale = std::abs(unknowns_[index]) + 1e-4 * system_.range(index).nominal;
        largest = std::isfinite(step[index]) ? std::max(largest, std::abs(step[index]) / scale) : HUGE_VAL;
    }
    return largest;
}

/// The size of the step that would follow, or nothing on a fault.
std::optional<double> Newton::tryStep(double share) {
    for (std::size_t index = 0; index < trial_.size(); ++index) {
        trial_[index] = unknowns_[index] - share * step_[index];
        if (const kernel::Range& range = system_.range(index); bounds_ == Bounds::Kept) {
            trial_[index] = std::max(range.min, std::min(trial_[index], range.max));
        }
    }
    if (!evaluate(trial_, trialResiduals_)) {
        return std::nullopt;
    }
    nextStep_ = trialResiduals_;
    system_.solve(nextStep_);
    return sizeOf(nextStep_);
}

bool Newton::iterate(int mostIterations) {
    if (!evaluate(unknowns_, residuals_)) {
        return false;
    }
    double lastSize = 0;
    bool isJacobianGood = false;
    for (int iteration = 0; iteration < mostIterations; ++iteration) {
        if (largestOf(residuals_) == 0) {
            return true;
        }
        if (!isJacobianGood && !system_.linearise(unknowns_, residuals_)) {
            return false;
        }
        step_ = residuals_;
        const bool isConsistent = system_.solve(step_);
        const double size = sizeOf(step_);
        if (!isConsistent && size < noisySize) {
            return false;
        }
        double share = 1;
        std::optional<double> next = tryStep(share);
        while (!next || (size >= noisySize && *next > (1 - share / 4) * size)) {
            share /= 3;
            if (share < 1e-10) {
                return false;
            }
            next = tryStep(share);
        }
        unknowns_.swap(trial_);
        residuals_.swap(trialResiduals_);

        // A step can also be tiny because the slope is huge. Then the residual stays, and the steps grow.
        const bool hasConverged = *next < convergedSize && (*next <= 0.1 * size || largestOf(residuals_) < 1e-10);
        const bool isDownToNoise = size < noisySize && lastSize < noisySize && size <= 3 * lastSize &&
                                   size >= 0.9 * lastSize && *next < noisySize;
        if (isConsistent && (hasConverged || isDownToNoise)) {
            return true;
        }
        isJacobianGood = isConsistent && share == 1 && size < 0.1 && *next < 0.003 * size;
        lastSize = size;
    }
    return false;
}

bool Newton::solveFrom(std::span<const double> guess, Bounds bounds) {
    bounds_ = bounds;
    for (std::size_t index = 0; index < guess.size(); ++index) {
        const kernel::Range& range = system_.range(index);
        unknowns_[index] =
            bounds == Bounds::Kept ? std::max(range.min, std::min(guess[index], range.max)) : guess[index];
    }
    return iterate(200);
}

bool Newton::continueFrom(std::span<const double> guess) {
    bounds_ = Bounds::Ignored;
    std::vector<double> reached(guess.begin(), guess.end());
    std::vector<double> first(guess.size());
    if (!evaluate(reached, first)) {
        return false;
    }
    double left = 1;
    double stride = 0.1;
    for (int attempt = 0; attempt < 200 && left > 0 && stride > 1e-6; ++attempt) {
        const double next = std::max(left - stride, 0.0);
        std::transform(first.begin(), first.end(), offset_.begin(), [&](double value) { return next * value; });
        unknowns_ = reached;
        if (iterate(25)) {
            reached = unknowns_;
            left = next;
            stride *= 2;
        } else {
            stride /= 4;
        }
    }
    std::fill(offset_.begin(), offset_.end(), 0);
    return left == 0;
}

bool Newton::solveLinear() {
    std::fill(unknowns_.begin(), unknowns_.end(), 0);
    if (!evaluate(unknowns_, step_) || !system_.linearise(unknowns_, step_) || !system_.solve(step_)) {
        return false;
    }
    // The second round mends what tearing has lost to rounding.
    for (int round = 0; round < 2 && (round == 0 || sizeOf(step_) > 1e-12); ++round) {
        std::transform(unknowns_.begin(), unknowns_.end(), step_.begin(), unknowns_.begin(), std::minus());
        if (!evaluate(unknowns_, step_)) {
            return false;
        }
        if (round == 0) {
            system_.solve(step_);
        }
    }
    return true;
}

} // namespace weir::solver
