// Notices when state events come so fast that a run would never end, or ever faster towards one instant.
#pragma once

#include "core/solver/instance.h"

#include <set>

namespace weir::solver {

class ChatterGuard {
public:
    ChatterGuard(Instance& instance, double span) : instance_(instance), window_(1e-6 * span) {}

    /// For each state event, with the crossings that change in it. Throws `Error`.
    void note(std::span<const flat::VariableId> changing);

private:
    /// The changes of one crossing. Two of them make a cycle.
    struct History {
        double cycleStart = 0;
        double cycle = 0;
        double longestCycle = 0;
        int shrinkingCycles = 0;
        std::size_t changes = 0;
    };

    void noteCycle(flat::VariableId crossing, double time);

    Instance& instance_;
    double window_;
    double windowStart_ = -std::numeric_limits<double>::infinity();
    std::size_t count_ = 0;
    std::set<flat::VariableId> culprits_;
    std::unordered_map<flat::VariableId, History> histories_;
    bool hasWarned_ = false;
};

} // namespace weir::solver
