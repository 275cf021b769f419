// Notices a state that has run into a pole of its derivative, as x does in der(x) = -1/x. The integrator throws it to
// and fro across the pole in tiny steps, and sooner or later far enough to go on as if nothing had happened.
#pragma once

#include "core/solver/integration/ode.h"

namespace weir::solver {

class PoleWatch {
public:
    /// For a run of this length.
    PoleWatch(Ode& ode, double span) : ode_(ode), span_(span) {}

    /// After each step, while the machine holds the derivatives as they were last evaluated.
    /// It may evaluate them elsewhere.
    bool hasCrossedPole(double stepLength, int order);

private:
    /// The state that moves fastest for its size.
    struct Motion {
        std::size_t state = 0;
        double value = 0;
        bool isRising = false;
    };

    Motion fastestMotion() const;
    bool growsWithoutBound(std::size_t state, double one, double other);

    Ode& ode_;
    double span_;
    std::optional<Motion> last_;
    std::size_t reversals_ = 0;
    std::size_t nextLook_ = 1;
};

} // namespace weir::solver
