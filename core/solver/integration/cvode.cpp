#include "core/solver/integration/cvode.h"

#include "core/solver/linear/vectorised.h"

#include <sunnonlinsol/sunnonlinsol_fixedpoint.h>

#include <algorithm>
#include <cmath>
#include <utility>

namespace weir::solver {
namespace {

WEIR_VECTORISED void weigh(std::span<const double> states, const double* nominals, double tolerance, double* weights) {
    WEIR_INDEPENDENT
    for (std::size_t index = 0; index < states.size(); ++index) {
        weights[index] = 1 / (tolerance * (std::abs(states[index]) + 0.1 * nominals[index]));
    }
}

} // namespace

Cvode::Cvode(Ode& ode, StepControl control, int method)
    : ode_(ode), tolerance_(control.tolerance), states_(ode.size()) {
    SUNContext made = nullptr;
    SUNContext_Create(nullptr, &made);
    context_.reset(required(made));
    stateVector_ = vectorOver(states_, made);
    view_ = vectorOver(states_, made);
    memory_.reset(required(CVodeCreate(method, made)));
    CVodeSetErrFile(memory(), nullptr);
    const CVRhsFn derivatives = [](double time, N_Vector at, N_Vector slopes, void* data) {
        Cvode& self = *static_cast<Cvode*>(data);
        return self.guarded([&] { return self.evaluate(time, valuesOf(at), valuesOf(slopes)); });
    };
    if (CVodeInit(memory(), derivatives, 0, vector()) != CV_SUCCESS) {
        throw std::bad_alloc();
    }
    CVodeSetUserData(memory(), this);
    CVodeWFtolerances(memory(), [](N_Vector at, N_Vector weights, void* data) {
        const Cvode& self = *static_cast<Cvode*>(data);
        weigh(valuesOf(at), self.ode_.nominals().data(), self.tolerance_, valuesOf(weights).data());
        return 0;
    });
    CVodeSetMaxStep(memory(), control.longest);
    CVodeSetMaxConvFails(memory(), 30);
    CVodeSetMaxErrTestFails(memory(), 30);
    CVodeSetMaxHnilWarns(memory(), -1);
}

Cvode::~Cvode() = default;

bool Cvode::evaluate(double time, std::span<const double> states, std::span<double> derivatives) {
    return ode_.evaluate(time, states, derivatives);
}

void Cvode::restart(double time, std::span<const double> states, double firstStep) {
    std::copy(states.begin(), states.end(), states_.begin());
    CVodeReInit(memory(), time, vector());
    CVodeSetInitStep(memory(), firstStep);
    rejections_ = 0;
}

std::optional<double> Cvode::step(double limit) {
    double reached = 0;
    CVodeSetStopTime(memory(), limit);
    const int status = CVode(memory(), limit, vector(), &reached, CV_ONE_STEP);
    if (exception_) {
        std::rethrow_exception(std::exchange(exception_, nullptr));
    }
    long tooLarge = 0;
    long unsolved = 0;
    CVodeGetNumErrTestFails(memory(), &tooLarge);
    CVodeGetNumStepSolveFails(memory(), &unsolved);
    ode_.instance().statistics().rejectedSteps += tooLarge + unsolved - std::exchange(rejections_, tooLarge + unsolved);
    return status < 0 ? std::nullopt : std::optional(reached);
}

void Cvode::interpolate(double time, std::span<double> values, int derivative) {
    NV_DATA_S(view_) = values.data();
    CVodeGetDky(memory(), time, derivative, view_.get());
}

int Cvode::order() const {
    int order = 0;
    CVodeGetLastOrder(memory(), &order);
    return order;
}

std::size_t Cvode::worstState() {
    const Vector weights(required(N_VClone(vector())));
    const Vector errors(required(N_VClone(vector())));
    CVodeGetErrWeights(memory(), weights.get());
    CVodeGetEstLocalErrors(memory(), errors.get());
    N_VProd(errors.get(), weights.get(), errors.get());
    const std::span<double> values = valuesOf(errors.get());
    return std::ranges::max_element(values, {}, [](double error) { return std::abs(error); }) - values.begin();
}

Adams::Adams(Ode& ode, StepControl control)
    : Cvode(ode, control, CV_ADAMS), iteration_(required(SUNNonlinSol_FixedPoint(vector(), 0, context()))) {
    CVodeSetNonlinearSolver(memory(), iteration_.get());
    // The work of a step grows with the square of the order, and the higher ones are seldom stable enough to repay it.
    CVodeSetMaxOrd(memory(), 7);
}

} // namespace weir::solver
