// Carries out what statements have recorded, once the values that they came from are accepted.
#pragma once

#include "core/solver/instance.h"

namespace weir::solver {

class Effects {
public:
    Effects(Instance& instance, Observer& observer);

    /// Carries out those that need not last: prints, and all within a `when`. Returns whether a state was set.
    bool applyPassing();
    /// Carries out the others, for values that are final. Throws `Error` if an assertion failed, like the above.
    void applyLasting();
    /// Whether any of those recorded would end the run.
    bool wouldEndRun() const;
    bool isTerminated() const { return isTerminated_; }

private:
    bool isPassing(const kernel::Effect& effect) const;
    void apply(const kernel::Effect& effect);

    Instance& instance_;
    Observer& observer_;
    std::vector<bool> hasWarned_;
    bool isTerminated_ = false;
};

} // namespace weir::solver
