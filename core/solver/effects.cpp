#include "core/solver/effects.h"

#include "core/flat/printing.h"
#include "core/kernel/faults.h"

#include <algorithm>

namespace weir::solver {

using Kind = kernel::EffectSite::Kind;

Effects::Effects(Instance& instance, Observer& observer)
    : instance_(instance), observer_(observer), hasWarned_(instance.program().effects.size()) {}

bool Effects::isPassing(const kernel::Effect& effect) const {
    const kernel::EffectSite& site = instance_.program().effects[effect.site];
    return site.isInWhen || site.kind == Kind::Print || site.kind == Kind::Reinit;
}

bool Effects::applyPassing() {
    bool setsState = false;
    for (const kernel::Effect& effect : instance_.machine().effects) {
        if (isPassing(effect)) {
            apply(effect);
            setsState = setsState || instance_.program().effects[effect.site].kind == Kind::Reinit;
        }
    }
    return setsState;
}

void Effects::applyLasting() {
    for (const kernel::Effect& effect : instance_.machine().effects) {
        if (!isPassing(effect)) {
            apply(effect);
        }
    }
}

bool Effects::wouldEndRun() const {
    const std::vector<kernel::Effect>& effects = instance_.machine().effects;
    return std::any_of(effects.begin(), effects.end(), [&](const kernel::Effect& effect) {
        const Kind kind = instance_.program().effects[effect.site].kind;
        return kind == Kind::Failure || kind == Kind::Terminate;
    });
}

void Effects::apply(const kernel::Effect& effect) {
    kernel::Machine& machine = instance_.machine();
    const kernel::EffectSite& site = instance_.program().effects[effect.site];
    if (site.kind == Kind::Reinit) {
        machine[site.state] = effect.value;
        return;
    }
    if (site.kind == Kind::Print || site.kind == Kind::Terminate) {
        if (site.kind == Kind::Print || !isTerminated_) {
            observer_.print(machine.time(), machine.text(effect.value));
        }
        isTerminated_ = isTerminated_ || site.kind == Kind::Terminate;
        return;
    }
    if (hasWarned_[effect.site]) {
        return;
    }
    hasWarned_[effect.site] = true;
    const flat::Model& model = instance_.system().dae.model;
    Diagnostic diagnostic = analysis::diagnosticAt(model, site.origin, machine.text(effect.value));
    if (!diagnostic.components.empty()) {
        diagnostic.notes.push_back({"an assertion of " + diagnostic.components.front() + " does not hold"});
    }
    kernel::addValues(machine, site.condition, diagnostic);
    if (site.kind == Kind::Failure) {
        instance_.fail(std::move(diagnostic));
    }
    instance_.warn(std::move(diagnostic));
}

} // namespace weir::solver
