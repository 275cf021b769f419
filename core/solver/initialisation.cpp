#include "core/solver/initialisation.h"

#include <algorithm>
#include <cmath>

namespace weir::solver {
namespace {

std::vector<double> variablesOf(Instance& instance) {
    std::vector<double> values(instance.system().dae.facts.size());
    for (kernel::Register index = 0; index < values.size(); ++index) {
        values[index] = instance.machine()[index];
    }
    return values;
}

void restore(Instance& instance, const std::vector<double>& values) {
    for (kernel::Register index = 0; index < values.size(); ++index) {
        instance.machine()[index] = values[index];
    }
}

bool solveAt(Instance& instance, double share, Search search) {
    if (const flat::VariableId homotopy = instance.system().homotopy) {
        instance.machine()[homotopy] = share;
    }
    return instance.run(instance.program().initial, search);
}

/// A model uses `homotopy` to pick one of several solutions too, so this comes before a direct attempt.
bool followHomotopy(Instance& instance) {
    if (!solveAt(instance, 0, Search::Wide)) {
        return false;
    }
    double share = 0;
    for (double stride = 0.1; share < 1;) {
        const std::vector<double> reached = variablesOf(instance);
        const double next = share + stride > 0.999 ? 1 : share + stride;
        // At a fold no stride is short enough, and the path must jump.
        const bool isLastTry = stride < 1e-3;
        if (solveAt(instance, next, isLastTry ? Search::Wide : Search::Continuous)) {
            share = next;
            stride = std::min(2 * stride, 0.2);
        } else if (isLastTry) {
            return false;
        } else {
            restore(instance, reached);
            stride /= 4;
        }
    }
    return true;
}

} // namespace

void initialise(Instance& instance, double startTime, std::span<const flat::ParameterValue> parameters) {
    kernel::Machine& machine = instance.machine();
    const kernel::Program& program = instance.program();
    instance.setTime(startTime);
    for (const auto& [parameter, value] : parameters) {
        machine[parameter] = value;
    }
    std::vector<kernel::Effect> earlier;
    for (const kernel::RoutineId routine : {program.parameters, program.constants, program.guesses}) {
        if (!instance.run(routine, Search::Wide)) {
            instance.failWithFault();
        }
        earlier.insert(earlier.end(), machine.effects.begin(), machine.effects.end());
    }
    std::vector<double> guesses = variablesOf(instance);
    std::replace_if(
        guesses.begin(), guesses.end(), [](double value) { return std::isnan(value); }, 0);
    const auto startOver = [&] {
        restore(instance, guesses);
        instance.setTime(startTime);
    };
    startOver();
    instance.keepStartValues();

    // Nothing is held yet, so every comparison is exact.
    machine.hysteresis = 0;
    if (!instance.system().homotopy || !followHomotopy(instance)) {
        startOver();
        if (!solveAt(instance, 1, Search::Wide)) {
            machine.fault.notes.push_back({"this happened while finding the initial values"});
            instance.failWithFault();
        }
    }
    machine.hysteresis = 1;
    machine.effects.insert(machine.effects.begin(), earlier.begin(), earlier.end());
}

} // namespace weir::solver
