#include "core/solver/chatter.h"

#include "core/flat/printing.h"

#include <fmt/core.h>

#include <utility>

namespace weir::solver {

/// Infinitely many events before one instant, as of a bouncing ball, end when one is too small to be seen.
void ChatterGuard::noteCycle(flat::VariableId crossing, double time) {
    History& history = histories_[crossing];
    if (history.changes++ % 2 != 0) {
        return;
    }
    const double cycle = time - std::exchange(history.cycleStart, time);
    const bool shrinks = history.changes > 3 && cycle < history.cycle;
    history.shrinkingCycles = shrinks ? history.shrinkingCycles + 1 : 0;
    history.longestCycle = shrinks ? history.longestCycle : cycle;
    history.cycle = cycle;
    if (!hasWarned_ && history.shrinkingCycles >= 4 && cycle < 1e-3 * history.longestCycle) {
        hasWarned_ = true;
        const analysis::Dae& dae = instance_.system().dae;
        Diagnostic diagnostic = analysis::diagnosticAt(
            dae.model, dae.originOf(crossing),
            fmt::format(
                "the events of {} come ever faster; once they are too small to be seen, the result is no longer right",
                dae.name(crossing)));
        diagnostic.notes.push_back({"give the model a mode in which it comes to rest"});
        instance_.warn(std::move(diagnostic));
    }
}

void ChatterGuard::note(std::span<const flat::VariableId> changing) {
    const double time = instance_.machine().time();
    for (const flat::VariableId crossing : changing) {
        noteCycle(crossing, time);
    }
    if (time - windowStart_ > window_) {
        windowStart_ = time;
        count_ = 0;
        culprits_.clear();
    }
    // A large model may have many crossings that each change once in the same short while.
    const std::size_t mostEvents = 1000 + 2 * instance_.program().crossings.size();
    if (++count_ > mostEvents / 2) {
        culprits_.insert(changing.begin(), changing.end());
    }
    if (count_ < mostEvents) {
        return;
    }
    if (culprits_.empty() && instance_.machine().faultTime >= windowStart_ &&
        !instance_.machine().fault.message.empty()) {
        instance_.failWithFault();
    }
    if (culprits_.empty()) {
        instance_.fail({.message = "the model chatters: an assertion fails between events and holds at them"});
    }
    const analysis::Dae& dae = instance_.system().dae;
    const std::vector<flat::VariableId> culprits(culprits_.begin(), culprits_.end());
    Diagnostic diagnostic =
        analysis::diagnosticAt(dae.model, dae.originOf(culprits.front()),
                               fmt::format("the model chatters: {} changed {} times within {:.3g} s",
                                           flat::listed(dae.model, culprits), count_, time - windowStart_));
    diagnostic.notes.push_back(
        {"each change drives the condition back; give it hysteresis, or make the switch gradual"});
    instance_.fail(std::move(diagnostic));
}

} // namespace weir::solver
