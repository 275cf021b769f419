// The method for what is stiff: backward differentiation, with Newton's method on our own Jacobian and factors.
#pragma once

#include "core/solver/integration/cvode.h"
#include "core/solver/integration/jacobian.h"
#include "core/solver/linear/iteration_matrix.h"

namespace weir::solver {

class Bdf final : public Cvode {
public:
    Bdf(Ode& ode, StepControl control);

    std::optional<double> step(double limit) override;

private:
    bool evaluate(double time, std::span<const double> states, std::span<double> derivatives) override;
    void attachDirectSolver();
    bool renewJacobian(double time, std::span<const double> states, std::span<const double> slopes);
    bool factor(double gamma);
    bool hasIgnoredSlopes(double time, double stepSize);

    /// Without them the system is too large and too full for a matrix, and GMRES takes over.
    std::optional<Jacobian> jacobian_;
    std::optional<IterationMatrix> factors_;
    Owned<SUNMatrix, SUNMatFreeEmpty> placeholder_;
    Owned<SUNLinearSolver, SUNLinSolFree> linearSolver_;

    std::vector<double> lastSlopes_; ///< As they were last evaluated.
    std::vector<double> slopes_;
    double jacobianStep_ = 0;  ///< The step size when the Jacobian was last computed.
    double factoredGamma_ = 0; ///< Zero if the factors are out of date.
    int jacobiansInStep_ = 0;
    bool doubtsJacobian_ = false;
    int stepsOnTrust_ = 0;
    int nextTrust_ = 5;
};

} // namespace weir::solver
