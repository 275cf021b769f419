#include "core/solver/chatter.h"

#include "core/flat/printing.h"

#include <fmt/core.h>

namespace weir::solver {

void ChatterGuard::note(std::span<const flat::VariableId> changing) {
    const double time = instance_.machine().time();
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
