// Follows the states through time, one step of CVODE's BDF method after another.
#pragma once

#include "newton.h"

#include <memory>

namespace weir {

class Integrator {
public:
    /// Takes the time and the states, and fills the derivatives. False where they cannot be computed.
    using Derivatives = std::function<bool(double, const double*, double*)>;

    Integrator(const Structure& structure, Derivatives derivatives, double tolerance, double longest_step);
    ~Integrator();

    /// Forgets the past, as after an event.
    void restart(double time, const Vector& states);
    /// Takes one step, not beyond the limit. Returns whether it could.
    bool step(double limit);
    /// Prepares to try again with a tiny step, from a point at which the derivatives can be computed.
    void recover(double first_step);

    /// The time up to which the states are known.
    double horizon() const { return horizon_; }
    /// At a time within the last step.
    const Vector& states_at(double time);

private:
    struct Cvode;

    std::unique_ptr<Cvode> cvode_; ///< Null for a model without states.
    double longest_step_;
    double horizon_ = 0;
    bool is_fresh_ = true;
    Vector reached_;
    Vector nearly_reached_; ///< The last point that the last step evaluated.
    Vector between_;
};

} // namespace weir
