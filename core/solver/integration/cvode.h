// The multistep integrator of SUNDIALS (CVODES), and its method for what is not stiff.
#pragma once

#include "core/solver/integration/ode.h"
#include "core/solver/integration/sundials.h"

#include <cvodes/cvodes.h>

#include <exception>

namespace weir::solver {

struct StepControl {
    double tolerance = 0; ///< Of one step.
    double longest = 0;
};

class Cvode {
public:
    Cvode(const Cvode&) = delete;
    Cvode& operator=(const Cvode&) = delete;
    virtual ~Cvode();

    /// Forgets the past. A first step of 0 is estimated.
    void restart(double time, std::span<const double> states, double firstStep);
    /// One step that ends no later than `limit`. Returns its end, or nothing if it failed.
    virtual std::optional<double> step(double limit);
    /// At the end of the last step.
    std::span<const double> states() const { return states_; }
    /// At a time within the last step: the states, or a derivative of theirs.
    void interpolate(double time, std::span<double> values, int derivative = 0);
    /// Of the last step.
    int order() const;
    /// The state with the largest estimated error, measured by its tolerance.
    std::size_t worstState();

protected:
    static constexpr int recoverable = 1;
    static constexpr int unrecoverable = -1;

    /// `method` is CV_ADAMS or CV_BDF.
    Cvode(Ode& ode, StepControl control, int method);

    virtual bool evaluate(double time, std::span<const double> states, std::span<double> derivatives);

    /// For a callback: an exception must not pass through the C library, and is kept until the step returns.
    template <typename Work>
    int guarded(const Work& work) noexcept {
        try {
            return work() ? 0 : recoverable;
        } catch (...) {
            exception_ = std::current_exception();
            return unrecoverable;
        }
    }

    Ode& ode() { return ode_; }
    double tolerance() const { return tolerance_; }
    SUNContext context() const { return context_.get(); }
    void* memory() const { return memory_.get(); }
    /// One to clone.
    N_Vector vector() const { return stateVector_.get(); }

private:
    Ode& ode_;
    double tolerance_;
    std::vector<double> states_;
    Owned<SUNContext, SUNContext_Free> context_;
    Vector stateVector_;
    Vector view_; ///< Of whatever an interpolation is to fill.
    Owned<void*, CVodeFree> memory_;
    long rejections_ = 0; ///< Since the last start.
    std::exception_ptr exception_;
};

/// With fixed-point iteration, so that a step needs no Jacobian and no linear algebra.
class Adams final : public Cvode {
public:
    Adams(Ode& ode, StepControl control);

private:
    Owned<SUNNonlinearSolver, SUNNonlinSolFree> iteration_;
};

} // namespace weir::solver
