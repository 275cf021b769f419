#include "simulation.h"

#include "events.h"
#include "integrator.h"
#include "probe_spacing.h"
#include "results.h"
#include "state_choice.h"

#include <utility>

namespace weir {

/// Integrates, and finds the events on the way.
class Simulation::Run {
public:
    /// `results` may be null. Throws `Fault`, as all its functions may.
    Run(HybridSystem& system, const Experiment& experiment, Results* results)
        : system_(system), results_(results), stop_(experiment.stop),
          span_(experiment.stop > experiment.start ? experiment.stop - experiment.start : 1),
          events_(system, experiment.start), spacing_(span_), time_(experiment.start) {
        events_.initialise(time_);
        // A system at rest would take steps long enough to miss a smooth pulse in its input.
        integrator_ = std::make_unique<Integrator>(
            system.structure,
            [this](double time, const double* at, double* slopes) { return derive(time, at, slopes); },
            experiment.tolerance, std::min(span_ / 100, events_.longest_step()));
        restart();
        if (results_ != nullptr) {
            results_->write(time_);
        }
        if (!is_terminated()) {
            handle_event();
        }
    }

    bool is_terminated() const { return events_.is_terminated(); }

    void advance_to(double time) {
        if (time > stop_) {
            stop_ = time + span_;
        }
        while (time_ + slack_at(time_) < time && !is_terminated()) {
            proceed(time);
        }
    }

    void handle_event(const std::vector<Setting>& new_inputs = {}) {
        const bool is_over = results_ != nullptr && time_ + slack_at(time_) >= stop_;
        if (results_ != nullptr) {
            results_->before_event(time_);
        }
        spacing_.forget_trend();
        system_.is_instant_passed = !is_over;
        const bool is_disturbed = events_.iterate(new_inputs);
        if (results_ != nullptr) {
            results_->after_event(time_, is_terminated() || is_over);
        }
        next_event_ = events_.next(true);
        next_firm_event_ = events_.next(false);
        if (choose_states(system_) || is_disturbed) {
            restart();
        }
    }

private:
    struct Probe {
        double time;
        bool is_past;   ///< Something has happened by then.
        Vector margins; ///< Empty if the equations failed.
    };

    /// For CVODE, through which nothing may be thrown.
    bool derive(double time, const double* states, double* derivatives) {
        events_.set_time(time);
        system_.set_states(states);
        system_.effects.clear();
        try {
            system_.compute_derivatives();
            system_.get_derivatives(derivatives);
        } catch (const Fault& fault) {
            if (!look_past_crossing()) {
                fault_ = fault.what();
                return false;
            }
            system_.get_derivatives(derivatives);
            system_.restore();
        }
        for (std::size_t index = 0; index < system_.structure.states.size(); ++index) {
            if (!std::isfinite(derivatives[index])) {
                fault_ = std::string("the derivative of ") + system_.structure.states[index].name + " is not finite";
                return false;
            }
        }
        return true;
    }

    bool look_past_crossing() {
        try {
            if (system_.structure.crossings.size() > 0) {
                events_.look_past_crossing();
                return true;
            }
        } catch (const Fault&) {
            // The first fault is the one to report.
        }
        return false;
    }

    void restart() {
        Vector states(system_.structure.states.size());
        system_.get_states(states.data());
        integrator_->restart(time_, states);
    }

    /// `near_limit` is the next time at which something might change.
    void step(double limit, double near_limit) {
        const double from = integrator_->horizon();
        system_.searches_widely = stalled_steps_ > 0;
        if (stalled_steps_ == 0) {
            fault_ = "no step is short enough to meet the tolerance";
        }
        if (!integrator_->step(limit)) {
            system_.searches_widely = true;
            integrator_->recover(std::min(1e-9 * span_, (near_limit - from) / 2));
            if (!integrator_->step(near_limit)) {
                throw RunError(from, fault_);
            }
        }
        stalled_steps_ = integrator_->horizon() - from <= slack_at(from) ? stalled_steps_ + 1 : 0;
        if (stalled_steps_ > 200) {
            throw RunError(from, fault_);
        }
        if (++steps_ % 1'000'000 == 0 && from - std::exchange(milestone_, from) < 1e-3 * span_) {
            throw RunError(from, "a million steps have hardly moved time on");
        }
    }

    Probe probe(double time) {
        events_.set_time(time);
        system_.set_states(integrator_->states_at(time).data());
        system_.effects.clear();
        system_.searches_widely = false;
        try {
            events_.compute_continuous();
        } catch (const Fault&) {
            return {time, true, {}};
        }
        return {time, system_.crossings.changing != nullptr || events_.would_end_run(), system_.crossings.margins};
    }

    /// The first time at which something has happened: by the Illinois method, or by halving where there is nothing to
    /// interpolate or that makes little headway.
    double locate(Probe late) {
        Probe early = probe(time_);
        const double resolution =
            std::max(slack_at(std::abs(time_) + std::abs(late.time)), 1e-11 * (late.time - time_));
        double weight = 1;
        int last_side = 0;
        for (int round = 1; late.time - early.time > resolution; ++round) {
            double share = HUGE_VAL;
            for (std::size_t index = 0; index < std::min(early.margins.size(), late.margins.size()); ++index) {
                if (const double before = weight * early.margins[index]; before >= 0 && late.margins[index] < 0) {
                    share = std::min(share, before / (before - late.margins[index]));
                }
            }
            // Operands that are exactly at the threshold at the end most likely arrived just then.
            if (!(share <= 1) || (round > 12 && round % 2 == 0)) {
                share = round == 1 && !late.margins.empty() ? 1 : 0.5;
            }
            const double width = late.time - early.time;
            Probe middle = probe(early.time + std::clamp(share * width, resolution / 2, width - resolution / 2));
            const int side = middle.is_past ? 1 : -1;
            weight = side != last_side ? 1 : side > 0 ? weight / 2 : weight * 2;
            last_side = side;
            (middle.is_past ? late : early) = std::move(middle);
        }
        return late.time;
    }

    void handle_state_event(double time) {
        time_ = time;
        probe(time);
        const Crossing* const changing = system_.crossings.changing;
        if (time - window_start_ > 1e-6 * span_) {
            window_start_ = time;
            events_in_window_ = 0;
        }
        if (++events_in_window_ > 1000 + 2 * system_.structure.crossings.size()) {
            throw Fault(std::string("the model chatters") +
                        (changing != nullptr ? std::string(" at ") + changing->name : ""));
        }
        // Where the solution of a loop has come to an end, it jumps to another if there is one.
        try {
            system_.searches_widely = true;
            events_.compute_continuous();
        } catch (const Fault&) {
            if (!look_past_crossing()) {
                throw;
            }
            system_.restore();
        }
        events_.record_delays();
        handle_event();
    }

    /// To the next time at which something is to be done, within one step of the integrator.
    void proceed(double wanted) {
        const double end = next_event_ <= stop_ + slack_at(stop_) ? next_event_ : stop_;
        if (integrator_->horizon() <= time_) {
            // A sample may well leave the derivatives alone, so it is stepped over.
            step(std::max(end, std::min(next_firm_event_, stop_)), end);
        }
        // A time that rounding puts just before an event belongs to that event.
        const double goal = wanted < end - slack_at(end) ? wanted : end;
        double target = std::min(integrator_->horizon(), goal);
        const Structure& structure = system_.structure;
        if (const double spacing = std::max(spacing_.value(), 4 * slack_at(time_));
            structure.is_watched && target - time_ > 1.3 * spacing) {
            target = time_ + spacing;
        }
        target = goal - target <= slack_at(goal) ? goal : target;
        if (!structure.is_watched && structure.state_sets.size() == 0 && target != goal) {
            time_ = target;
            return;
        }
        if (Probe late = probe(target); late.is_past) {
            handle_state_event(locate(std::move(late)));
            return;
        }
        time_ = target;
        spacing_.note(time_, system_.crossings.margins);
        events_.accept();
        if (time_ == next_event_) {
            handle_event();
        } else if (time_ >= integrator_->horizon() && choose_states(system_)) {
            restart();
        }
    }

    HybridSystem& system_;
    Results* results_;
    double stop_;
    double span_;
    Events events_;
    std::unique_ptr<Integrator> integrator_;
    ProbeSpacing spacing_;
    double time_;
    double next_event_ = HUGE_VAL;
    double next_firm_event_ = HUGE_VAL;
    std::string fault_;
    int stalled_steps_ = 0;
    long long steps_ = 0;
    double milestone_ = -HUGE_VAL;
    double window_start_ = -HUGE_VAL;
    std::size_t events_in_window_ = 0;
};

Simulation::Simulation(std::unique_ptr<HybridSystem> system, const Experiment& experiment)
    : system_(std::move(system)), experiment_(experiment) {
    system_->time = experiment.start;
}

Simulation::~Simulation() = default;

bool Simulation::is_terminated() const {
    return run_ && run_->is_terminated();
}

void Simulation::set(const std::string& name, double value) {
    for (const Setting& setting : system_->catalogue.settings(name, {value})) {
        if (run_ && setting.entry->role != Role::input) {
            throw UsageError("cannot set '" + name + "': the run has begun, and it is no input");
        }
        if (!run_ || !new_inputs_.empty() || setting.entry->read(system_->variables()) != value) {
            (run_ ? new_inputs_ : system_->settings).push_back(setting);
        }
    }
}

HybridSystem& Simulation::current() {
    try {
        if (!run_) {
            run_ = std::make_unique<Run>(*system_, experiment_, nullptr);
        }
        if (!new_inputs_.empty()) {
            run_->handle_event(std::exchange(new_inputs_, {}));
        }
    } catch (const Fault& fault) {
        throw RunError(time(), fault.what());
    }
    return *system_;
}

void Simulation::advance_to(double time) {
    current();
    try {
        run_->advance_to(time);
    } catch (const Fault& fault) {
        throw RunError(system_->time, fault.what());
    }
}

double Simulation::get(const std::string& name) {
    const std::vector<const Entry*> found = system_->catalogue.find(name);
    if (found.size() != 1) {
        throw UsageError("'" + name + "' is not one variable");
    }
    return found.front()->read(current().variables());
}

void Simulation::run(const Request& request) {
    system_->settings = request.settings;
    Results results(request, system_->variables());
    try {
        Run run(*system_, request.experiment, &results);
        while (!results.is_complete() && !run.is_terminated()) {
            run.advance_to(results.next());
            if (results.is_due(time())) {
                results.write(time());
            }
        }
        if (system_->structure.has_terminal) {
            system_->is_terminal = true;
            run.handle_event();
        }
    } catch (const Fault& fault) {
        throw RunError(time(), fault.what());
    }
    results.finish();
}

} // namespace weir
