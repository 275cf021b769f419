#include "core/solver/instance.h"

#include "core/base/cancellation.h"
#include "core/solver/mixed_loop.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

namespace weir::solver {

namespace {

Diagnostic atTime(double time, Diagnostic diagnostic) {
    diagnostic.message = fmt::format("at time {:.7g}, {}", time, diagnostic.message);
    return diagnostic;
}

} // namespace

Instance::Instance(const kernel::Program& program, const Settings& settings, Diagnostics& diagnostics,
                   const std::stop_token& stop)
    : machine_(program, *this, stop, settings.engine), diagnostics_(diagnostics), stop_(stop),
      hasWarned_(program.loops.size()), delays_(program.delays.size()), lastEvent_(settings.start) {
    for (const kernel::Loop& loop : program.loops) {
        loops_.emplace_back(machine_, loop);
    }
    for (const InputTable& table : settings.inputs) {
        inputs_.emplace_back(table, system().dae.isContinuous(table.variable)).advanceTo(settings.start);
    }
}

void Instance::setTime(double time) {
    machine_[program().time] = time;
    for (const InputSignal& input : inputs_) {
        machine_[input.variable()] = input.valueAt(time);
        if (const flat::VariableId derivative = system().dae.facts[input.variable()].derivative) {
            machine_[derivative] = input.slope();
        }
    }
}

void Instance::setStates(std::span<const double> states) {
    std::ranges::copy(states, machine_.states().begin());
}

void Instance::keepStartValues() {
    for (LoopSolver& loop : loops_) {
        loop.keepStartValues();
    }
}

bool Instance::run(kernel::RoutineId routine, Search search) {
    throwIfStopped(stop_);
    search_ = search;
    machine_.effects.clear();
    return machine_.run(routine);
}

bool Instance::record(kernel::RoutineId routine, Search search, kernel::Tape& tape) {
    search_ = search;
    machine_.effects.clear();
    return machine_.record(routine, tape);
}

bool Instance::lookPastCrossing(const std::function<void()>& use) {
    if (program().crossings.empty()) {
        return false;
    }
    const IndexedVector<flat::VariableId, bool>& varies = system().varies;
    std::vector<std::pair<kernel::Register, double>> held;
    for (const flat::VariableId id : varies.ids()) {
        if (!varies[id]) {
            held.emplace_back(program().registerOf[id], machine_[id]);
        }
    }
    for (const kernel::Register instant : program().instants) {
        held.emplace_back(instant, machine_[instant]);
    }
    Diagnostic fault = machine_.fault;
    const double hysteresis = std::exchange(machine_.hysteresis, 0);
    const bool succeeded = run(program().event, Search::Quick);
    if (succeeded) {
        use();
    }
    machine_.hysteresis = hysteresis;
    machine_.fault = std::move(fault);
    for (const auto& [holder, value] : held) {
        machine_[holder] = value;
    }
    return succeeded;
}

void Instance::failWithFault() const {
    throw Error(atTime(machine_.faultTime, machine_.fault));
}

void Instance::fail(Diagnostic diagnostic) const {
    diagnostic.severity = Severity::RunFailed;
    throw Error(atTime(machine_.time(), std::move(diagnostic)));
}

void Instance::warn(Diagnostic diagnostic) {
    diagnostic.severity = Severity::Warning;
    diagnostics_.add(atTime(machine_.time(), std::move(diagnostic)));
}

bool Instance::solve(std::size_t loop) {
    throwIfStopped(stop_);
    LoopSolver& solver = loops_[loop];
    if (!solver.solve(search_)) {
        return false;
    }
    // Within a mixed loop this may be a combination that is only being tried.
    if (solver.isUndetermined() && mixedDepth_ == 0 && !hasWarned_[loop]) {
        hasWarned_[loop] = true;
        warn(solver.describe(
            fmt::format("the equations for {} have many solutions, of which one is taken", solver.names())));
    }
    return true;
}

bool Instance::settle(std::size_t mixedLoop) {
    ++mixedDepth_;
    const bool isSettled = settleMixedLoop(machine_, program().mixedLoops[mixedLoop]);
    --mixedDepth_;
    return isSettled;
}

double Instance::delayed(std::size_t delay) {
    const kernel::Delay& registers = program().delays[delay];
    const auto present =
        system().dae.delays[delay].readsPresent ? std::optional(machine_[registers.input]) : std::nullopt;
    return delays_[delay].valueAt(machine_.time(), machine_[registers.duration], lastEvent_, present);
}

void Instance::recordDelays() {
    for (std::size_t index = 0; index < delays_.size(); ++index) {
        const kernel::Delay& registers = program().delays[index];
        const double duration = machine_[registers.duration];
        const double longest = machine_[registers.longest];
        if (!(duration >= 0 && duration <= longest)) {
            fail(analysis::diagnosticAt(
                system().dae.model, system().dae.delays[index].origin,
                duration < 0
                    ? fmt::format("the delay of {:.6g} is negative", duration)
                    : fmt::format("the delay of {:.6g} is longer than its stated maximum, {:.6g}", duration, longest)));
        }
        delays_[index].record(machine_.time(), machine_[registers.input]);
        delays_[index].forgetBefore(machine_.time() - longest);
    }
}

double Instance::longestStep() const {
    double longest = HUGE_VAL;
    for (std::size_t index = 0; index < delays_.size(); ++index) {
        if (program().delays[index].inputVaries && !system().dae.delays[index].readsPresent) {
            longest = std::min(longest, machine_[program().delays[index].duration]);
        }
    }
    return longest;
}

double Instance::nextBreak() const {
    double next = HUGE_VAL;
    for (const InputSignal& input : inputs_) {
        next = std::min(next, input.nextRow());
    }
    for (std::size_t index = 0; index < delays_.size(); ++index) {
        if (!program().delays[index].durationVaries) {
            next = std::min(next, delays_[index].nextJump(lastEvent_, machine_[program().delays[index].duration]));
        }
    }
    return next;
}

bool Instance::passBreaks() {
    const double time = machine_.time();
    const bool isAny = nextBreak() <= time;
    lastEvent_ = time;
    for (InputSignal& input : inputs_) {
        input.advanceTo(time);
    }
    setTime(time);
    return isAny;
}

} // namespace weir::solver
