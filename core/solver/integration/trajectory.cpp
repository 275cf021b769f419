#include "core/solver/integration/trajectory.h"

#include "core/kernel/faults.h"
#include "core/solver/agenda.h"
#include "core/solver/integration/bdf.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace weir::solver {

Trajectory::Trajectory(Instance& instance, const Settings& settings)
    : instance_(instance), span_(settings.stop - settings.start),
      // A system at rest would take steps long enough to miss a smooth pulse in its input.
      longestStep_(std::min(span_ / 100, instance.longestStep())),
      // The tolerance is meant for the result, to which the errors of many steps add up.
      stepTolerance_(std::max(0.1 * settings.tolerance, 1e-14)), ode_(instance), chosenMethod_(settings.method),
      poles_(ode_, span_), reached_(ode_.size()) {
    if (settings.method == Method::Automatic) {
        watch_.emplace(ode_);
    }
}

Trajectory::~Trajectory() = default;

void Trajectory::startIntegrator(double firstStep) {
    isFresh_ = true;
    if (ode_.size() == 0) {
        return;
    }
    const StepControl control{stepTolerance_, longestStep_};
    if (method() == Method::Adams && !adams_) {
        adams_ = std::make_unique<Adams>(ode_, control);
    } else if (method() == Method::Bdf && !bdf_) {
        bdf_ = std::make_unique<Bdf>(ode_, control);
    }
    integrator_ = (method() == Method::Adams ? adams_ : bdf_).get();
    integrator_->restart(horizon_, reached_, firstStep);
}

void Trajectory::restart() {
    horizon_ = instance_.machine().time();
    setMilestone();
    std::ranges::copy(instance_.machine().states(), reached_.begin());
    nearlyReached_ = reached_;
    instance_.statistics().restarts += integrator_ != nullptr ? 1 : 0;
    startIntegrator(0);
}

bool Trajectory::tryStep(double limit) {
    const std::optional<double> end = integrator_->step(limit);
    if (!end) {
        return false;
    }
    if (watch_) {
        watch_->noteStep(*end - horizon_);
    }
    ++(method() == Method::Adams ? instance_.statistics().adamsSteps : instance_.statistics().bdfSteps);
    horizon_ = *end;
    isFresh_ = false;
    std::ranges::copy(integrator_->states(), reached_.begin());
    std::ranges::copy(instance_.machine().states(), nearlyReached_.begin());
    return true;
}

void Trajectory::retry(double limit) {
    ode_.search = Search::Wide;
    // A step ends with a correction that is not evaluated, and which may have left a function's domain.
    if (std::vector<double> slopes(ode_.size()); !ode_.evaluate(horizon_, reached_, slopes)) {
        reached_ = nearlyReached_;
    }
    if (watch_ && method() == Method::Adams) {
        watch_->fallBack();
    }
    startIntegrator(std::min(1e-9 * span_, (limit - horizon_) / 2));
    if (!tryStep(limit)) {
        fail("no step is short enough to meet the tolerance");
    }
}

void Trajectory::advance(double limit, double nearLimit) {
    if (integrator_ == nullptr) {
        horizon_ = std::min(limit, horizon_ + std::max(longestStep_, 4 * slackAt(horizon_)));
        return;
    }
    // The integrator cannot take a step that is lost in rounding, and the states do not change over one.
    if (limit - horizon_ <= 20 * slackAt(limit) + 1e-30 * span_) {
        horizon_ = limit;
        startIntegrator(0);
        return;
    }
    const double stepStart = horizon_;
    ode_.hasFaulted = ode_.hasFaulted && stalledSteps_ > 0;
    ode_.search = stalledSteps_ > 0 ? Search::Wide : Search::Quick;
    if (watch_ && stalledSteps_ == 0 && watch_->review(horizon_, reached_)) {
        startIntegrator(0);
    }
    if ((watch_ && method() == Method::Adams && stalledSteps_ > 0) || !tryStep(limit)) {
        retry(nearLimit);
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
    if (poles_.hasCrossedPole(horizon_ - stepStart, integrator_->order())) {
        fail("its derivative has a pole here");
    }
    // A smooth solution takes high orders, however long the run. Only a jump at every step keeps them low.
    roughSteps_ += integrator_->order() <= 2 ? 1 : 0;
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
    if (ode_.hasFaulted) {
        instance_.failWithFault();
    }
    const analysis::Dae& dae = instance_.system().dae;
    const kernel::Program& program = instance_.program();
    std::vector<double> slopes(ode_.size());
    ode_.evaluate(horizon_, reached_, slopes);
    const auto endless = std::find_if(slopes.begin(), slopes.end(), [](double value) { return !std::isfinite(value); });
    const kernel::State& state =
        program.states[endless != slopes.end() ? endless - slopes.begin() : integrator_->worstState()];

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
    if (chosenMethod_ == Method::Adams) {
        diagnostic.notes.push_back({"or the model is too stiff for Adams' method; leave the choice of method to Weir"});
    }
    instance_.fail(std::move(diagnostic));
}

void Trajectory::moveTo(double time) {
    instance_.setTime(time);
    if (isFresh_ || time == horizon_) {
        instance_.setStates(reached_);
    } else {
        integrator_->interpolate(time, instance_.machine().states());
    }
}

} // namespace weir::solver
