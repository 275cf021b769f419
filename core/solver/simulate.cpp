#include "core/solver/simulate.h"

#include "core/base/cancellation.h"
#include "core/solver/chatter.h"
#include "core/solver/event_iteration.h"
#include "core/solver/event_locator.h"
#include "core/solver/initialisation.h"
#include "core/solver/probe_spacing.h"
#include "core/solver/rows.h"
#include "core/solver/state_choice.h"

#include <algorithm>
#include <cmath>

namespace weir::solver {
namespace {

/// The instance at its initial values, with all that handles its events.
struct Start {
    Start(const kernel::Program& program, const Settings& settings, Observer& observer, Diagnostics& diagnostics,
          const std::stop_token& stop)
        : instance(program, settings, diagnostics, stop), agenda(instance, settings.intervention),
          effects(instance, observer), events(instance, agenda, effects) {
        initialise(instance, settings.start, settings.parameters);
        effects.applyPassing();
        effects.applyLasting();
        chooseFirstStates(instance);
        instance.recordDelays();
        // The end of initialisation is an event of its own, before the samples of the start time.
        events.run();
        agenda.start();
    }

    Instance instance;
    Agenda agenda;
    Effects effects;
    EventIteration events;
};

class Simulation {
public:
    Simulation(Start& start, const Settings& settings, Observer& observer)
        : instance_(start.instance), agenda_(start.agenda), effects_(start.effects), events_(start.events),
          settings_(settings), trajectory_(instance_, settings), locator_(instance_, trajectory_, effects_),
          chatter_(instance_, settings.stop - settings.start), rows_(instance_, settings, observer),
          spacing_(settings.stop - settings.start), time_(settings.start) {}

    void run() {
        rows_.write();
        trajectory_.restart();
        if (!effects_.isTerminated()) {
            handleEvent();
        }
        while (!rows_.isComplete() && !effects_.isTerminated()) {
            proceed();
        }
        if (const flat::VariableId terminal = instance_.system().dae.terminal) {
            instance_.machine()[terminal] = 1;
            handleEvent();
        }
    }

private:
    bool isOver() const { return time_ + slackAt(time_) >= settings_.stop; }

    bool watches() const { return instance_.program().routines[instance_.program().watch].code.size() > 1; }

    /// To the next time at which something is to be done, within one step of the integrator.
    void proceed() {
        const double end = upcoming_.any <= settings_.stop + slackAt(settings_.stop) ? upcoming_.any : settings_.stop;
        if (trajectory_.horizon() <= time_) {
            // A sample that left the integrator alone will probably do so again, and can be stepped over.
            trajectory_.advance(stopsAtSamples_ ? end : std::max(end, std::min(upcoming_.firm, settings_.stop)), end);
        }
        // A row that rounding puts just before an event belongs to that event.
        const double row = rows_.next() < end - slackAt(end) ? rows_.next() : end;
        double target = std::min(trajectory_.horizon(), row);
        if (const double spacing = std::max(spacing_.value(), 4 * slackAt(time_));
            watches() && target - time_ > 1.3 * spacing) {
            target = time_ + spacing;
        }
        const bool isTimeEvent = target == upcoming_.any;
        const bool isRow = !isTimeEvent && target == row;

        const std::optional<double> event = locator_.search(time_, target, isRow);
        time_ = event.value_or(target);
        if (event) {
            chatter_.note(locator_.changing());
        } else {
            spacing_.note(time_, locator_.margins());
            effects_.applyPassing();
            effects_.applyLasting();
        }
        instance_.recordDelays();
        if (event || isTimeEvent) {
            handleEvent();
            return;
        }
        if (isRow) {
            rows_.write();
        }
        if (time_ == trajectory_.horizon() && reviseStates(instance_)) {
            trajectory_.restart();
        }
    }

    void handleEvent() {
        // Where the solution of a loop has come to an end, as in a trigger, it jumps to another if there is one.
        const kernel::RoutineId outputs = instance_.program().outputs;
        if (!instance_.run(outputs, Search::Continuous) && !instance_.lookPastCrossing([] {}) &&
            !instance_.run(outputs, Search::Wide)) {
            instance_.failWithFault();
        }
        rows_.beforeEvent();
        ++instance_.statistics().events;
        spacing_.forgetTrend();
        instance_.machine()[instance_.system().isInstantPassed] = isOver() ? 0 : 1;
        const bool isDisturbed = events_.run();
        rows_.afterEvent(effects_.isTerminated() || isOver());
        if (time_ >= upcoming_.any) {
            stopsAtSamples_ = isDisturbed;
        }
        upcoming_ = agenda_.next();
        if (reviseStates(instance_) || isDisturbed) {
            trajectory_.restart();
        }
    }

    Instance& instance_;
    Agenda& agenda_;
    Effects& effects_;
    EventIteration& events_;
    const Settings& settings_;
    Trajectory trajectory_;
    EventLocator locator_;
    ChatterGuard chatter_;
    Rows rows_;
    ProbeSpacing spacing_;
    double time_;
    Agenda::Next upcoming_{HUGE_VAL, HUGE_VAL};
    bool stopsAtSamples_ = true;
};

} // namespace

Outcome simulate(const kernel::Program& program, const Settings& settings, Observer& observer, Diagnostics& diagnostics,
                 const std::stop_token& stop) {
    try {
        Start start(program, settings, observer, diagnostics, stop);
        const auto report = [&] {
            Statistics& statistics = start.instance.statistics();
            statistics.nativeRoutines = start.instance.machine().nativeRoutineCount();
            observer.end(statistics);
        };
        try {
            Simulation(start, settings, observer).run();
        } catch (...) {
            report();
            throw;
        }
        report();
        return Outcome::Finished;
    } catch (const Cancelled&) {
        return Outcome::Stopped;
    } catch (const Error& error) {
        diagnostics.add(error.diagnostic());
        return Outcome::Failed;
    }
}

} // namespace weir::solver
