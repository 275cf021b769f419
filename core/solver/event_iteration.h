// Event iteration: passes through all equations at one instant, until no discrete variable changes any more.
#pragma once

#include "core/solver/agenda.h"
#include "core/solver/effects.h"

namespace weir::solver {

class EventIteration {
public:
    EventIteration(Instance& instance, Agenda& agenda, Effects& effects);

    /// The variables that have a `pre` must hold their values from just before. Returns whether anything has changed
    /// that the derivatives depend on. Throws `Error`.
    bool run();

private:
    struct Memory {
        flat::VariableId variable;
        kernel::Register present;
        kernel::Register pre;
        bool isDiscrete;
    };

    void pass(kernel::RoutineId routine);
    /// Sets each `pre` to its variable, and lists the discrete ones for which that is a change.
    void remember();

    Instance& instance_;
    Agenda& agenda_;
    Effects& effects_;
    std::vector<Memory> memories_;
    std::vector<flat::VariableId> changed_;
    std::vector<double> drivers_;
};

} // namespace weir::solver
