#include "core/solver/integration/poles.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace weir::solver {

PoleWatch::Motion PoleWatch::fastestMotion() const {
    const kernel::Machine& machine = ode_.instance().machine();
    const std::vector<kernel::State>& states = machine.program().states;
    const auto fastest = std::ranges::max_element(states, {}, [&](const kernel::State& state) {
        return std::abs(machine[state.derivative]) / (std::abs(machine[state.variable]) + state.nominal);
    });
    return {static_cast<std::size_t>(fastest - states.begin()), machine[fastest->variable],
            machine[fastest->derivative] > 0};
}

/// Closes in on the change of sign between two values of the state. At a zero or a jump the derivative stays bounded.
bool PoleWatch::growsWithoutBound(std::size_t state, double one, double other) {
    kernel::Machine& machine = ode_.instance().machine();
    std::vector<double> states(machine.states().begin(), machine.states().end());
    std::vector<double> slopes(states.size());
    const auto slopeAt = [&](double value) {
        states[state] = value;
        return ode_.evaluate(machine.time(), states, slopes) ? slopes[state] : std::nan("");
    };
    double atOne = slopeAt(one);
    double atOther = slopeAt(other);
    const double atFirst = std::max(std::abs(atOne), std::abs(atOther));
    for (int round = 0; round < 40 && atOne * atOther < 0; ++round) {
        const double middle = (one + other) / 2;
        const double slope = slopeAt(middle);
        if (std::isnan(slope)) {
            break;
        }
        const bool isOnesSide = slope * atOne > 0;
        (isOnesSide ? one : other) = middle;
        (isOnesSide ? atOne : atOther) = slope;
    }
    return atOne * atOther < 0 && std::min(std::abs(atOne), std::abs(atOther)) > 1e4 * atFirst;
}

bool PoleWatch::hasCrossedPole(double stepLength, int order) {
    if (order > 3 || stepLength > 1e-4 * span_) {
        last_.reset();
        return false;
    }
    const std::optional<Motion> before = std::exchange(last_, fastestMotion());
    if (!before || before->state != last_->state || before->isRising == last_->isRising || ++reversals_ < nextLook_) {
        return false;
    }
    // Most reversals are harmless, so they are looked into ever more seldom.
    nextLook_ = reversals_ + 1 + std::min<std::size_t>(reversals_ / 4, 200);
    const bool hadFaulted = ode_.hasFaulted;
    const bool isPole = growsWithoutBound(last_->state, before->value, last_->value);
    ode_.hasFaulted = hadFaulted;
    return isPole;
}

} // namespace weir::solver
