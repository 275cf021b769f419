#include "core/solver/trajectory.h"

#include "core/kernel/faults.h"
#include "core/solver/agenda.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace weir::solver {

Trajectory::Trajectory(Instance& instance, const Settings& settings)
    : instance_(instance), span_(settings.stop - settings.start),
      // A system at rest would take steps long enough to miss a smooth pulse in its input.
      longestStep_(std::min(span_ / 100, instance.longestStep())), reached_(instance.program().states.size()),
      states_(reached_.size()) {
    const kernel::Program& program = instance.program();
    if (program.states.empty()) {
        return;
    }
    OdeSystem system{.derivatives = std::bind_front(&Trajectory::computeDerivatives, this),
                     .colouring = program.sparsity ? colourColumns(*program.sparsity) : std::nullopt};
    for (const kernel::State& state : program.states) {
        system.nominals.push_back(state.nominal);
    }
    bdf_ = std::make_unique<Bdf>(std::move(system), settings.tolerance, longestStep_);
}

bool Trajectory::computeDerivatives(double time, std::span<const double> states, std::span<double> derivatives) {
    const kernel::Program& program = instance_.program();
    const kernel::Machine& machine = instance_.machine();
    const auto read = [&] {
        for (std::size_t index = 0; index < derivatives.size(); ++index) {
            derivatives[index] = machine[program.states[index].derivative];
        }
    };
    instance_.setTime(time);
    instance_.setStates(states);
    if (instance_.run(program.derivatives, search_)) {
        read();
    } else if (!instance_.lookPastCrossing(read)) {
        hasFaulted_ = true;
        return false;
    }
    lastTried_.assign(states.begin(), states.end());
    return std::all_of(derivatives.begin(), derivatives.end(), [](double value) { return std::isfinite(value); });
}

void Trajectory::restart() {
    horizon_ = instance_.machine().time();
    setMilestone();
    instance_.readStates(reached_);
    nearlyReached_ = reached_;
    isFresh_ = true;
    if (bdf_) {
        bdf_->restart(horizon_, reached_, 0);
    }
}

bool Trajectory::tryStep(double limit) {
    const std::optional<double> end = bdf_->step(limit);
    if (end) {
        horizon_ = *end;
        isFresh_ = false;
        bdf_->interpolate(horizon_, reached_);
        nearlyReached_.swap(lastTried_);
    }
    return end.has_value();
}

void Trajectory::advance(double limit, double nearLimit) {
    if (!bdf_) {
        horizon_ = std::min(limit, horizon_ + std::max(longestStep_, 4 * slackAt(horizon_)));
        return;
    }
    // The integrator cannot take a step that is lost in rounding, and the states do not change over one.
    if (limit - horizon_ <= 20 * slackAt(limit) + 1e-30 * span_) {
        horizon_ = limit;
        isFresh_ = true;
        bdf_->restart(horizon_, reached_, 0);
        return;
    }
    const double stepStart = horizon_;
    hasFaulted_ = hasFaulted_ && stalledSteps_ > 0;
    search_ = stalledSteps_ > 0 ? Search::Wide : Search::Quick;
    if (!tryStep(limit)) {
        search_ = Search::Wide;
        // A step ends with a correction that is not evaluated, and which may have left a function's domain.
        if (!computeDerivatives(horizon_, reached_, states_)) {
            reached_ = nearlyReached_;
        }
        bdf_->restart(horizon_, reached_, std::min(1e-9 * span_, (nearLimit - horizon_) / 2));
        if (!tryStep(nearLimit)) {
            fail("no step is short enough to meet the tolerance");
        }
    }
    requireProgress(stepStart);
}

void Trajectory::requireProgress(double stepStart) {
    constexpr int mostStalledSteps = 200;
    constexpr long stepsPerMilestone = 100'000;
    stalledSteps_ = horizon_ - stepStart <= slackAt(horizon_) ? stalledSteps_ + 1 : 0;
    if (stalledSteps_ > mostStalledSteps) {
        fail("the steps have become too short to move time on");
    }
    // A smooth solution takes high orders, however long the run. Only a jump at every step keeps them low.
    roughSteps_ += bdf_->order() <= 2 ? 1 : 0;
    if (++steps_ == stepsPerMilestone) {
        if (horizon_ - milestone_ < 1e-2 * span_ && roughSteps_ > stepsPerMilestone * 3 / 4) {
            fail(fmt::format("{} steps have moved time on by only {:.3g}", stepsPerMilestone, horizon_ - milestone_));
        }
        setMilestone();
    }
}

void Trajectory::setMilestone() {
    milestone_ = horizon_;
    steps_ = 0;
    roughSteps_ = 0;
}

void Trajectory::fail(const std::string& reason) {
    if (hasFaulted_) {
        instance_.failWithFault();
    }
    const analysis::Dae& dae = instance_.system().dae;
    const kernel::Program& program = instance_.program();
    computeDerivatives(horizon_, reached_, states_);
    const auto endless =
        std::find_if(states_.begin(), states_.end(), [](double value) { return !std::isfinite(value); });
    const kernel::State& state =
        program.states[endless != states_.end() ? endless - states_.begin() : bdf_->worstState()];

    flat::Origin origin = dae.originOf(state.variable);
    for (const analysis::Block& block : instance_.system().running.blocks) {
        const auto* step = std::get_if<analysis::Assignment>(&block.work);
        if (step != nullptr && step->variable == state.derivative) {
            origin = instance_.system().running.equations[step->equation].origin;
        }
    }
    Diagnostic diagnostic = analysis::diagnosticAt(
        dae.model, origin, fmt::format("{} cannot be followed further: {}", dae.name(state.variable), reason));
    diagnostic.notes.push_back(
        {"where " + kernel::valuesOf(instance_.machine(), std::array{state.variable, state.derivative})});
    diagnostic.notes.push_back(
        {"it may grow without bound, or its derivative may jump back and forth without an event"});
    instance_.fail(std::move(diagnostic));
}

void Trajectory::moveTo(double time) {
    instance_.setTime(time);
    if (isFresh_ || time == horizon_) {
        instance_.setStates(reached_);
    } else {
        bdf_->interpolate(time, states_);
        instance_.setStates(states_);
    }
}

} // namespace weir::solver
