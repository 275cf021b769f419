#include "events.h"

#include "state_choice.h"

#include <algorithm>
#include <iterator>
#include <utility>

namespace weir {

void Events::set_time(double time) {
    system_.time = time;
    inputs_.write(system_.variables(), time);
}

void Events::compute_continuous() {
    system_.crossings.may_change = false;
    system_.crossings.changing = nullptr;
    system_.compute_derivatives();
    system_.compute_outputs();
}

void Events::look_past_crossing() {
    system_.save();
    const double hysteresis = std::exchange(system_.crossings.hysteresis, 0);
    try {
        pass();
    } catch (const Fault&) {
        system_.crossings.hysteresis = hysteresis;
        system_.restore();
        throw;
    }
    system_.crossings.hysteresis = hysteresis;
}

bool Events::solves_initial_problem(double homotopy, bool is_wide) {
    system_.homotopy = homotopy;
    system_.searches_widely = is_wide;
    system_.effects.clear();
    try {
        system_.solve_initial_problem();
        return true;
    } catch (const Fault&) {
        return false;
    }
}

/// From the simplified problem to the actual one.
bool Events::follow_homotopy() {
    if (!solves_initial_problem(0, true)) {
        return false;
    }
    for (double share = 0, stride = 0.1; share < 1;) {
        system_.save();
        const double next = share + stride > 0.999 ? 1 : share + stride;
        // At a fold no stride is short enough, and the path must jump.
        const bool is_last_try = stride < 1e-3;
        if (solves_initial_problem(next, is_last_try)) {
            share = next;
            stride = std::min(2 * stride, 0.2);
        } else if (is_last_try) {
            return false;
        } else {
            system_.restore();
            stride /= 4;
        }
    }
    return true;
}

void Events::initialise(double time) {
    const auto start_over = [&] {
        system_.effects.clear();
        system_.time = system_.last_event = time;
        system_.set_start_values();
        set_time(time);
        system_.remember();
    };
    system_.crossings.may_change = true;
    start_over();
    if (!system_.structure.has_homotopy || !follow_homotopy()) {
        if (system_.structure.has_homotopy) {
            start_over();
        }
        system_.homotopy = 1;
        system_.searches_widely = true;
        system_.solve_initial_problem();
    }
    apply_effects(true);
    choose_states(system_);
    apply_effects(false);
    record_delays();
    // The end of initialisation is an event of its own, before the samples of the start time.
    iterate();
    start_samples();
}

void Events::start_samples() {
    Vector starts(system_.structure.sample_count);
    Vector intervals(starts.size());
    system_.get_samples(starts.data(), intervals.data());
    for (std::size_t index = 0; index < starts.size(); ++index) {
        if (!(intervals[index] > 0)) {
            throw Fault("the interval of a sample must be above zero, and is " + shown(intervals[index]));
        }
        const double slack = slack_at(std::max(std::abs(system_.time), std::abs(starts[index])));
        const double count = std::ceil((system_.time - slack - starts[index]) / intervals[index]);
        tickers_.push_back({starts[index], intervals[index], std::max(count, 0.0)});
    }
}

bool Events::raise_samples() {
    const double now = system_.time + slack_at(system_.time);
    bool is_any = false;
    for (std::size_t index = 0; index < tickers_.size(); ++index) {
        if (Ticker& ticker = tickers_[index]; ticker.next() <= now) {
            system_.is_sample_due[index] = is_any = true;
            ++ticker.count;
            if (ticker.next() <= now) {
                throw Fault("the sample interval " + shown(ticker.interval) + " is lost in the rounding of time");
            }
        }
    }
    return is_any;
}

void Events::pass() {
    std::vector<Effect>& effects = system_.effects;
    effects.clear();
    system_.crossings.may_change = true;
    system_.update_discrete();
    // What follows repeats some statements, whose effects are there already.
    const std::size_t count = effects.size();
    compute_continuous();
    effects.resize(count);
}

Vector Events::drivers() const {
    Vector values(system_.structure.driver_count);
    system_.get_drivers(values.data());
    return values;
}

bool Events::iterate(const std::vector<Setting>& new_inputs) {
    const Vector drivers_before = drivers();
    system_.remember();
    system_.crossings.hysteresis = 1;
    system_.searches_widely = true;
    bool is_disturbed = next_break() <= system_.time || !new_inputs.empty() || system_.structure.has_text_driver;
    system_.last_event = system_.time;
    inputs_.pass_rows(system_.time);
    const auto take_inputs = [&] {
        set_time(system_.time);
        for (const Setting& input : new_inputs) {
            input.entry->place.write(system_.variables(), input.value);
        }
    };
    take_inputs();

    const std::size_t most_passes = 1000 + system_.catalogue.entries.size();
    bool needs_another = raise_samples();
    for (std::size_t count = 1;; ++count) {
        try {
            pass();
        } catch (const Fault&) {
            // Hysteresis may have held a condition that guards a function's domain.
            system_.recall();
            take_inputs();
            system_.crossings.hysteresis = 0;
            pass();
            system_.crossings.hysteresis = std::max(system_.crossings.hysteresis, 1.0);
        }
        system_.is_sample_due.assign(system_.is_sample_due.size(), false);
        const bool sets_state = apply_effects(true);
        is_disturbed = is_disturbed || sets_state;
        needs_another = needs_another || sets_state || system_.has_changed();
        system_.remember();
        if (!std::exchange(needs_another, false)) {
            break;
        }
        if (count >= most_passes) {
            throw Fault("an event does not come to rest in " + std::to_string(count) + " passes");
        }
    }
    apply_effects(false);
    record_delays();
    instants_.resize(system_.structure.instant_count);
    system_.get_instants(instants_.data());
    return is_disturbed || drivers() != drivers_before;
}

/// Returns whether a state was given a new value.
bool Events::apply_effects(bool passing_ones) {
    Vector states;
    for (const Effect& effect : system_.effects) {
        if (effect.is_passing != passing_ones) {
            continue;
        }
        switch (effect.type) {
        case Effect::Type::failure: throw RunError(system_.time, effect.message);
        case Effect::Type::reinit:
            if (states.empty()) {
                states.resize(system_.structure.states.size());
                system_.get_states(states.data());
            }
            states[effect.index] = effect.value;
            break;
        case Effect::Type::warning:
            has_warned_.resize(std::max(has_warned_.size(), effect.index + 1));
            if (!has_warned_[effect.index]) {
                has_warned_[effect.index] = true;
                std::fprintf(stderr, "warning: at time %.7g, %s\n", system_.time, effect.message.c_str());
            }
            break;
        case Effect::Type::terminate:
            if (!std::exchange(is_terminated_, true)) {
                std::fprintf(stderr, "%s\n", effect.message.c_str());
            }
            break;
        case Effect::Type::print: std::fprintf(stderr, "%s\n", effect.message.c_str()); break;
        }
    }
    if (!states.empty()) {
        system_.set_states(states.data());
    }
    return !states.empty();
}

bool Events::would_end_run() const {
    return std::any_of(system_.effects.begin(), system_.effects.end(), [](const Effect& effect) {
        return effect.type == Effect::Type::failure || effect.type == Effect::Type::terminate;
    });
}

void Events::accept() {
    apply_effects(true);
    apply_effects(false);
    record_delays();
}

void Events::record_delays() {
    const List<Delay> facts = system_.structure.delays;
    Vector inputs(facts.size());
    Vector limits(facts.size());
    delays_.resize(facts.size());
    system_.get_delays(inputs.data(), delays_.data(), limits.data());
    for (std::size_t index = 0; index < facts.size(); ++index) {
        const double delay = delays_[index];
        if (!(delay >= 0 && delay <= limits[index]) || (delay == 0 && facts[index].limits_step)) {
            throw Fault(std::string(facts[index].name) + " cannot have a delay of " + shown(delay));
        }
        system_.delay_lines[index].record(system_.time, inputs[index], limits[index]);
    }
}

double Events::longest_step() const {
    double longest = HUGE_VAL;
    for (std::size_t index = 0; index < delays_.size(); ++index) {
        longest = system_.structure.delays[index].limits_step ? std::min(longest, delays_[index]) : longest;
    }
    return longest;
}

/// When an input table has its next row, or a jump comes out of a delay.
double Events::next_break() const {
    double next = inputs_.next_row();
    for (std::size_t index = 0; index < delays_.size(); ++index) {
        if (system_.structure.delays[index].passes_jumps) {
            next = std::min(next, system_.delay_lines[index].next_jump(system_.last_event, delays_[index]));
        }
    }
    return next;
}

double Events::next(bool with_samples) const {
    Vector times{next_break()};
    std::copy_if(instants_.begin(), instants_.end(), std::back_inserter(times),
                 [&](double time) { return time > system_.time; });
    for (std::size_t index = 0; with_samples && index < tickers_.size(); ++index) {
        times.push_back(tickers_[index].next());
    }
    // Of the times that count as one instant, the latest, at which all of them are due.
    const double earliest = *std::min_element(times.begin(), times.end());
    double latest = earliest;
    for (const double time : times) {
        latest = time <= earliest + slack_at(earliest) ? std::max(latest, time) : latest;
    }
    return latest;
}

} // namespace weir
