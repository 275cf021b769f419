#include "core/solver/integration/bdf.h"

#include <sunlinsol/sunlinsol_spgmr.h>

#include <algorithm>
#include <cmath>
#include <utility>

namespace weir::solver {

Bdf::Bdf(Ode& ode, StepControl control) : Cvode(ode, control, CV_BDF), lastSlopes_(ode.size()), slopes_(ode.size()) {
    constexpr std::size_t largestFull = 2000;
    const kernel::Program& program = ode.instance().program();
    std::optional<Colouring> colouring = program.sparsity ? colourColumns(*program.sparsity) : std::nullopt;
    if (colouring || ode.size() <= largestFull) {
        jacobian_.emplace(ode, colouring ? std::move(*colouring) : fullColouring(static_cast<int>(ode.size())));
        factors_.emplace(jacobian_->rows());
        attachDirectSolver();
    } else {
        linearSolver_.reset(required(SUNLinSol_SPGMR(vector(), SUN_PREC_NONE, 30, context())));
        CVodeSetLinearSolver(memory(), linearSolver_.get(), nullptr);
    }
    ode.instance().statistics().linearSolver = factors_ ? factors_->kind() : "GMRES";
}

/// CVODES only passes the matrix around, and asks for the factors where it would have the matrix filled.
void Bdf::attachDirectSolver() {
    placeholder_.reset(required(SUNMatNewEmpty(context())));
    placeholder_->ops->getid = [](SUNMatrix) { return SUNMATRIX_CUSTOM; };
    placeholder_->ops->zero = [](SUNMatrix) { return 0; };
    linearSolver_.reset(required(SUNLinSolNewEmpty(context())));
    linearSolver_->content = &*factors_;
    linearSolver_->ops->gettype = [](SUNLinearSolver) { return SUNLINEARSOLVER_DIRECT; };
    linearSolver_->ops->solve = [](SUNLinearSolver solver, SUNMatrix, N_Vector solution, N_Vector given, double) {
        N_VScale(1, given, solution);
        static_cast<IterationMatrix*>(solver->content)->solve(valuesOf(solution));
        return 0;
    };
    linearSolver_->ops->free = [](SUNLinearSolver solver) {
        SUNLinSolFreeEmpty(solver);
        return 0;
    };
    CVodeSetLinearSolver(memory(), linearSolver_.get(), placeholder_.get());
    CVodeSetLinSysFn(memory(), [](double time, N_Vector at, N_Vector slopes, SUNMatrix, int mayKeep, int* isRenewed,
                                  double gamma, void* data, N_Vector, N_Vector, N_Vector) {
        Bdf& self = static_cast<Bdf&>(*static_cast<Cvode*>(data));
        *isRenewed = mayKeep == 0 ? 1 : 0;
        return self.guarded([&] {
            return (mayKeep != 0 || self.renewJacobian(time, valuesOf(at), valuesOf(slopes))) && self.factor(gamma);
        });
    });
}

/// CVODES asks every twenty steps, even if nothing has changed.
bool Bdf::factor(double gamma) {
    if (std::abs(gamma - factoredGamma_) <= 0.02 * gamma) {
        return true;
    }
    ++ode().instance().statistics().factorisations;
    factoredGamma_ = factors_->factor(jacobian_->entries(), gamma) ? gamma : 0;
    return factoredGamma_ != 0;
}

/// At a kink or a root the exact slope can mislead Newton's method, where a difference sees the trend.
bool Bdf::renewJacobian(double time, std::span<const double> states, std::span<const double> slopes) {
    CVodeGetCurrentStep(memory(), &jacobianStep_);
    factoredGamma_ = 0;
    ++jacobiansInStep_;
    const bool isInTrouble = jacobian_->hasLongRows() ? jacobiansInStep_ > 4 : doubtsJacobian_ || jacobiansInStep_ > 2;
    return (!isInTrouble && jacobian_->differentiate(time, states)) || jacobian_->takeDifferences(time, states, slopes);
}

bool Bdf::evaluate(double time, std::span<const double> states, std::span<double> derivatives) {
    if (!Cvode::evaluate(time, states, derivatives)) {
        return false;
    }
    std::copy(derivatives.begin(), derivatives.end(), lastSlopes_.begin());
    return true;
}

/// Whether the step just taken moved some state against its own derivative. Newton's method allows that if
/// the Jacobian is far too large, as after passing a pole.
bool Bdf::hasIgnoredSlopes(double time, double stepSize) {
    interpolate(time, slopes_, 1);
    const std::span<const double> nominals = ode().nominals();
    for (std::size_t index = 0; index < slopes_.size(); ++index) {
        const double slope = std::abs(slopes_[index]);
        if (stepSize * slope > 10 * tolerance() * (std::abs(states()[index]) + 0.1 * nominals[index]) &&
            std::abs(slopes_[index] - lastSlopes_[index]) > 0.5 * slope) {
            return true;
        }
    }
    return false;
}

std::optional<double> Bdf::step(double limit) {
    // A Jacobian taken across a jump is huge, and lets Newton's method accept anything. The steps are tiny there,
    // so one is not kept once they have grown.
    double stepSize = 0;
    CVodeGetCurrentStep(memory(), &stepSize);
    const bool isOutgrown = jacobian_ && stepSize > 100 * jacobianStep_;
    CVodeSetJacEvalFrequency(memory(), isOutgrown || doubtsJacobian_ ? 1 : 0);
    CVodeSetLSetupFrequency(memory(), doubtsJacobian_ ? 1 : 0);
    jacobiansInStep_ = 0;
    const std::optional<double> reached = Cvode::step(limit);
    if (!reached) {
        return std::nullopt;
    }
    // A very stiff state looks the same, so a doubt that a new Jacobian does not remove is put aside, each time for
    // longer.
    const bool wasDoubted = std::exchange(doubtsJacobian_, false);
    if (stepsOnTrust_ > 0) {
        --stepsOnTrust_;
    } else if (hasIgnoredSlopes(*reached, stepSize)) {
        doubtsJacobian_ = true;
        stepsOnTrust_ = wasDoubted ? std::exchange(nextTrust_, std::min(2 * nextTrust_, 80)) : 0;
    }
    return reached;
}

} // namespace weir::solver
