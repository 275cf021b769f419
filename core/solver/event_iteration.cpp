#include "core/solver/event_iteration.h"

#include "core/kernel/faults.h"
#include "core/solver/mixed_loop.h"

#include <fmt/core.h>

#include <algorithm>

namespace weir::solver {

EventIteration::EventIteration(Instance& instance, Agenda& agenda, Effects& effects)
    : instance_(instance), agenda_(agenda), effects_(effects), drivers_(instance.program().drivers.size()) {
    const analysis::System& system = instance.system();
    for (const flat::VariableId id : system.dae.facts.ids()) {
        if (const flat::VariableId pre = system.dae.facts[id].pre) {
            memories_.push_back(
                {id, instance.program().registerOf[id], instance.program().registerOf[pre], !system.varies[id]});
        }
    }
}

void EventIteration::remember() {
    kernel::Machine& machine = instance_.machine();
    changed_.clear();
    for (const Memory& memory : memories_) {
        if (memory.isDiscrete && !isSame(machine[memory.pre], machine[memory.present])) {
            changed_.push_back(memory.variable);
        }
        machine[memory.pre] = machine[memory.present];
    }
}

void EventIteration::pass(kernel::RoutineId routine) {
    if (instance_.run(routine, Search::Wide)) {
        return;
    }
    // Hysteresis may have held a condition that guards a function's domain.
    instance_.machine().hysteresis = 0;
    if (!instance_.run(routine, Search::Wide)) {
        instance_.failWithFault();
    }
    instance_.machine().hysteresis = std::max(instance_.machine().hysteresis, 1.0);
}

bool EventIteration::run() {
    kernel::Machine& machine = instance_.machine();
    const kernel::Program& program = instance_.program();
    const std::vector<flat::VariableId>& drivers = program.drivers;
    std::transform(drivers.begin(), drivers.end(), drivers_.begin(), [&](flat::VariableId id) { return machine[id]; });
    remember();
    machine.hysteresis = 1;
    bool isDisturbed = instance_.passBreaks();
    bool needsAnother = agenda_.raiseSamples();

    const std::size_t mostPasses = 1000 + memories_.size();
    for (std::size_t count = 1;; ++count) {
        pass(program.decisions);
        agenda_.lowerSamples();
        const bool setsState = effects_.applyPassing();
        isDisturbed = isDisturbed || setsState;
        remember();
        if (!needsAnother && !setsState && changed_.empty()) {
            break;
        }
        needsAnother = false;
        if (count >= mostPasses) {
            const analysis::Dae& dae = instance_.system().dae;
            instance_.fail(
                analysis::diagnosticAt(dae.model, changed_.empty() ? flat::Origin() : dae.originOf(changed_.front()),
                                       fmt::format("an event does not come to rest in {} passes, after which {}", count,
                                                   kernel::valuesOf(machine, changed_))));
        }
    }
    isDisturbed =
        isDisturbed || !std::equal(drivers.begin(), drivers.end(), drivers_.begin(),
                                   [&](flat::VariableId id, double before) { return isSame(machine[id], before); });
    if (isDisturbed && program.decisions != program.event) {
        pass(program.event);
    }
    effects_.applyLasting();
    instance_.recordDelays();
    return isDisturbed;
}

} // namespace weir::solver
