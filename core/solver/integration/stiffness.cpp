#include "core/solver/integration/stiffness.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace weir::solver {
namespace {

/// Enough for a method to work its way up from its short first step.
constexpr std::size_t stepsPerReview = 64;
constexpr std::size_t longestWait = 64 * stepsPerReview;
constexpr double adamsLimit = 0.35;
/// At a high order Adams' method can settle on steps well below that limit, and stay there.
constexpr double adamsLimitAtWorst = 0.02;
constexpr double bdfWorth = 2;

std::size_t longer(std::size_t wait) {
    return std::clamp(4 * wait, 4 * stepsPerReview, longestWait);
}

} // namespace

StiffnessWatch::StiffnessWatch(Ode& ode) : ode_(ode), direction_(ode.size()), nextReview_(stepsPerReview) {}

void StiffnessWatch::noteStep(double length) {
    ++steps_;
    longestStep_ = std::max(longestStep_, length);
}

/// The spectral radius of the Jacobian, by power iteration on differences. Nothing if they cannot be taken.
std::optional<double> StiffnessWatch::fastestRate(double time, std::span<const double> states) {
    constexpr int rounds = 6;
    constexpr int averagedRounds = 4; // An even number, since an oscillation passes to and fro between two states.
    constexpr double distance = 1e-7;
    const std::size_t size = states.size();
    std::vector<double> slopes(size);
    std::vector<double> moved(size);
    std::vector<double> changed(size);
    if (!ode_.evaluate(time, states, slopes)) {
        return std::nullopt;
    }
    // A little of everything, since another mode may have become the fastest.
    std::uint32_t noise = 1;
    for (double& part : direction_) {
        noise = noise * 1'664'525 + 1'013'904'223;
        part += 0.2 * (noise * 0x1p-32 - 0.5);
    }
    const auto scaleOf = [&](std::size_t index) {
        return distance * (std::abs(states[index]) + ode_.nominals()[index]);
    };
    double logarithms = 0;
    for (int round = 0; round < rounds; ++round) {
        for (std::size_t index = 0; index < size; ++index) {
            moved[index] = states[index] + direction_[index] * scaleOf(index);
        }
        if (!ode_.evaluate(time, moved, changed)) {
            std::ranges::for_each(direction_, [](double& part) { part = -part; });
            return std::nullopt;
        }
        double growth = 0;
        for (std::size_t index = 0; index < size; ++index) {
            direction_[index] = (changed[index] - slopes[index]) / scaleOf(index);
            growth = std::max(growth, std::abs(direction_[index]));
        }
        if (!std::isnormal(growth)) {
            std::ranges::fill(direction_, 0);
            return growth < 1 ? std::optional(0.0) : std::nullopt;
        }
        std::ranges::for_each(direction_, [&](double& part) { part /= growth; });
        logarithms += round >= rounds - averagedRounds ? std::log(growth) : 0;
    }
    return std::exp(logarithms / averagedRounds);
}

bool StiffnessWatch::prefersOther(double rate) const {
    const double stiffness = rate * longestStep_;
    if (method_ == Method::Bdf) {
        return stiffness < bdfWorth && steps_ >= restraint_;
    }
    // Whether BDF would take longer steps is known only by trying, which is worth it at once if the system has changed.
    return stiffness > adamsLimit ? steps_ >= patience_ || rate > 4 * rateAtChange_
                                  : stiffness > adamsLimitAtWorst && steps_ >= patience_ + 8 * stepsPerReview;
}

bool StiffnessWatch::review(double time, std::span<const double> states) {
    if (steps_ < nextReview_) {
        return false;
    }
    const bool hadFaulted = ode_.hasFaulted;
    const std::optional<double> rate = fastestRate(time, states);
    ode_.hasFaulted = hadFaulted;
    const bool isChange = rate ? prefersOther(*rate) : method_ == Method::Adams;
    longestStep_ = 0;
    nextReview_ = steps_ + std::clamp(steps_ / 8, stepsPerReview, 4 * stepsPerReview);
    if (isChange) {
        rateAtChange_ = rate.value_or(0);
        change();
    }
    return isChange;
}

void StiffnessWatch::fallBack() {
    steps_ = 0;
    change();
}

/// A method that is given up at once has to wait longer for its next turn.
void StiffnessWatch::change() {
    const bool wasInVain = std::exchange(steps_, 0) <= stepsPerReview;
    if (method_ == Method::Bdf) {
        patience_ = wasInVain ? longer(patience_) : 0;
        method_ = Method::Adams;
    } else {
        restraint_ = wasInVain ? longer(restraint_) : 0;
        method_ = Method::Bdf;
    }
    nextReview_ = stepsPerReview;
    longestStep_ = 0;
    ++ode_.instance().statistics().switches;
}

} // namespace weir::solver
