// Finds the first time within a step at which a crossing changes, an assertion fails or an evaluation does.
#pragma once

#include "core/solver/effects.h"
#include "core/solver/integration/trajectory.h"

namespace weir::solver {

class EventLocator {
public:
    EventLocator(Instance& instance, Trajectory& trajectory, Effects& effects);

    /// The time in (from, to] of the first event, if there is one by `to`. The instance is left at that time, or
    /// else at `to`. With `needsOutputs` it has its outputs there, and a fault in them is an event too.
    std::optional<double> search(double from, double to, bool needsOutputs);

    /// Of the crossings at `to`, after a search that found nothing.
    const std::vector<double>& margins() const { return late_.margins; }
    /// The crossings that change at the event that was found.
    const std::vector<flat::VariableId>& changing() const { return changing_; }

private:
    struct Probe {
        double time = 0;
        bool isPast = false;
        std::vector<double> margins; ///< Empty after a fault.
    };

    void probe(Probe& probe, double time, bool needsOutputs);
    std::optional<double> secantShare(double earlyWeight) const;

    Instance& instance_;
    Trajectory& trajectory_;
    Effects& effects_;
    Probe early_;
    Probe late_;
    Probe middle_;
    std::vector<flat::VariableId> changing_;
};

} // namespace weir::solver
