// Notices when state events come so fast that a run would never end.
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
    Instance& instance_;
    double window_;
    double windowStart_ = -std::numeric_limits<double>::infinity();
    std::size_t count_ = 0;
    std::set<flat::VariableId> culprits_;
};

} // namespace weir::solver
