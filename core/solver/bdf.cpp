#include "core/solver/bdf.h"

#include <cvodes/cvodes.h>
#include <nvector/nvector_serial.h>
#include <sunlinsol/sunlinsol_dense.h>
#include <sunlinsol/sunlinsol_klu.h>
#include <sunlinsol/sunlinsol_spgmr.h>
#include <sunmatrix/sunmatrix_dense.h>
#include <sunmatrix/sunmatrix_sparse.h>

#include <algorithm>
#include <cmath>
#include <exception>
#include <utility>

namespace weir::solver {
namespace {

template <auto release>
struct Releaser {
    void operator()(auto* handle) const {
        if constexpr (requires { release(&handle); }) {
            release(&handle);
        } else {
            release(handle);
        }
    }
};

template <typename Handle, auto release>
using Owned = std::unique_ptr<std::remove_pointer_t<Handle>, Releaser<release>>;

template <typename Handle>
Handle required(Handle handle) {
    if (handle == nullptr) {
        throw std::bad_alloc();
    }
    return handle;
}

std::span<double> valuesOf(N_Vector vector) {
    return {NV_DATA_S(vector), static_cast<std::size_t>(NV_LENGTH_S(vector))};
}

constexpr int recoverable = 1;
constexpr int unrecoverable = -1;

} // namespace

struct Bdf::Cvode {
    OdeSystem system;
    double tolerance = 0;
    Owned<SUNContext, SUNContext_Free> context;
    Owned<N_Vector, N_VDestroy> states;
    Owned<N_Vector, N_VDestroy> scratch;
    Owned<SUNMatrix, SUNMatDestroy> matrix;
    Owned<SUNLinearSolver, SUNLinSolFree> linearSolver;
    Owned<void*, CVodeFree> memory;
    std::vector<double> lastSlopes; ///< As they were last evaluated.
    bool doubtsJacobian = false;
    int stepsOnTrust = 0;
    double jacobianStep = 0;      ///< The step size when the Jacobian was last computed.
    std::exception_ptr exception; ///< It must not pass through the C library.

    int evaluate(double time, N_Vector at, N_Vector derivatives) {
        try {
            if (!system.derivatives(time, valuesOf(at), valuesOf(derivatives))) {
                return recoverable;
            }
            lastSlopes.assign(valuesOf(derivatives).begin(), valuesOf(derivatives).end());
            return 0;
        } catch (...) {
            exception = std::current_exception();
            return unrecoverable;
        }
    }

    /// Moves the states of one group, to the other side if the first leaves a function's domain.
    int evaluateMoved(double time, N_Vector at, const std::vector<int>& group, N_Vector moved, N_Vector derivatives) {
        int status = recoverable;
        for (double sign = 1; status == recoverable && sign >= -1; sign -= 2) {
            for (const int column : group) {
                const double value = valuesOf(at)[column];
                valuesOf(moved)[column] =
                    value + sign * 3e-8 * std::max(std::abs(value), 0.01 * system.nominals[column]);
            }
            status = evaluate(time, moved, derivatives);
        }
        return status;
    }

    int differentiate(double time, N_Vector at, N_Vector slopes, SUNMatrix jacobian, N_Vector moved, N_Vector changed) {
        CVodeGetCurrentStep(memory.get(), &jacobianStep);
        const Colouring& colouring = *system.colouring;
        const bool isSparse = SUNMatGetID(jacobian) == SUNMATRIX_SPARSE;
        if (isSparse) {
            sunindextype* const starts = SM_INDEXPTRS_S(jacobian);
            starts[0] = 0;
            for (std::size_t column = 0; column < colouring.rowsOf.size(); ++column) {
                const std::vector<int>& rows = colouring.rowsOf[column];
                std::copy(rows.begin(), rows.end(), SM_INDEXVALS_S(jacobian) + starts[column]);
                starts[column + 1] = starts[column] + std::ssize(rows);
            }
        }
        N_VScale(1, at, moved);
        for (const std::vector<int>& group : colouring.groups) {
            if (const int status = evaluateMoved(time, at, group, moved, changed); status != 0) {
                return status;
            }
            for (const int column : group) {
                const double step = std::exchange(valuesOf(moved)[column], valuesOf(at)[column]) - valuesOf(at)[column];
                sunindextype position = isSparse ? SM_INDEXPTRS_S(jacobian)[column] : 0;
                for (const int row : colouring.rowsOf[column]) {
                    double& entry = isSparse ? SM_DATA_S(jacobian)[position++] : SM_ELEMENT_D(jacobian, row, column);
                    entry = (valuesOf(changed)[row] - valuesOf(slopes)[row]) / step;
                }
            }
        }
        return 0;
    }

    /// Whether the step just taken moved some state against its own derivative. Newton's method allows that if
    /// the Jacobian is far too large, as after passing a pole.
    bool hasIgnoredSlopes(double time, double stepSize) {
        CVodeGetDky(memory.get(), time, 1, scratch.get());
        for (std::size_t index = 0; index < lastSlopes.size(); ++index) {
            const double slope = valuesOf(scratch.get())[index];
            const double size = std::abs(valuesOf(states.get())[index]) + 0.1 * system.nominals[index];
            const double defect = std::abs(slope - lastSlopes[index]);
            if (defect > 0.5 * std::abs(slope) && stepSize * std::abs(slope) > 10 * tolerance * size) {
                return true;
            }
        }
        return false;
    }

    void chooseLinearSolver() {
        constexpr sunindextype largestFull = 2000;
        const auto size = static_cast<sunindextype>(system.nominals.size());
        const auto entries = static_cast<sunindextype>(system.colouring ? system.colouring->entryCount : 0);
        if (system.colouring && size > 30 && entries < size * size / 4) {
            matrix.reset(required(SUNSparseMatrix(size, size, entries, CSC_MAT, context.get())));
            linearSolver.reset(required(SUNLinSol_KLU(states.get(), matrix.get(), context.get())));
        } else if (system.colouring || size <= largestFull) {
            matrix.reset(required(SUNDenseMatrix(size, size, context.get())));
            linearSolver.reset(required(SUNLinSol_Dense(states.get(), matrix.get(), context.get())));
        } else {
            linearSolver.reset(required(SUNLinSol_SPGMR(states.get(), SUN_PREC_NONE, 30, context.get())));
        }
        CVodeSetLinearSolver(memory.get(), linearSolver.get(), matrix.get());
        if (system.colouring) {
            CVodeSetJacFn(memory.get(), [](double time, N_Vector at, N_Vector slopes, SUNMatrix jacobian, void* self,
                                           N_Vector moved, N_Vector changed, N_Vector) {
                return static_cast<Cvode*>(self)->differentiate(time, at, slopes, jacobian, moved, changed);
            });
        }
    }
};

Bdf::Bdf(OdeSystem system, double tolerance, double longestStep) : cvode_(std::make_unique<Cvode>()) {
    Cvode& cvode = *cvode_;
    cvode.system = std::move(system);
    const std::vector<double>& nominals = cvode.system.nominals;
    SUNContext context = nullptr;
    SUNContext_Create(nullptr, &context);
    cvode.context.reset(required(context));
    cvode.states.reset(required(N_VNew_Serial(std::ssize(nominals), context)));
    cvode.scratch.reset(required(N_VClone(cvode.states.get())));
    cvode.memory.reset(required(CVodeCreate(CV_BDF, context)));
    void* const memory = cvode.memory.get();
    N_VConst(0, cvode.states.get());
    CVodeSetErrFile(memory, nullptr);
    CVodeInit(
        memory,
        [](double time, N_Vector at, N_Vector derivatives, void* self) {
            return static_cast<Cvode*>(self)->evaluate(time, at, derivatives);
        },
        0, cvode.states.get());
    CVodeSetUserData(memory, &cvode);

    // The tolerance is meant for the result, to which the errors of many steps add up.
    const double perStep = std::max(0.1 * tolerance, 1e-14);
    std::transform(nominals.begin(), nominals.end(), valuesOf(cvode.scratch.get()).begin(),
                   [&](double nominal) { return 0.1 * perStep * nominal; });
    cvode.tolerance = perStep;
    CVodeSVtolerances(memory, perStep, cvode.scratch.get());
    CVodeSetMaxStep(memory, longestStep);
    CVodeSetMaxConvFails(memory, 30);
    CVodeSetMaxErrTestFails(memory, 30);
    CVodeSetMaxHnilWarns(memory, -1);
    cvode.chooseLinearSolver();
}

Bdf::~Bdf() = default;

void Bdf::restart(double time, std::span<const double> states, double firstStep) {
    std::copy(states.begin(), states.end(), valuesOf(cvode_->states.get()).begin());
    CVodeReInit(cvode_->memory.get(), time, cvode_->states.get());
    CVodeSetInitStep(cvode_->memory.get(), firstStep);
}

std::optional<double> Bdf::step(double limit) {
    // A Jacobian taken across a jump is huge, and lets Newton's method accept anything. The steps are tiny there,
    // so one is not kept once they have grown.
    double stepSize = 0;
    CVodeGetCurrentStep(cvode_->memory.get(), &stepSize);
    const bool isOutgrown = cvode_->system.colouring && stepSize > 100 * cvode_->jacobianStep;
    CVodeSetJacEvalFrequency(cvode_->memory.get(), isOutgrown || cvode_->doubtsJacobian ? 1 : 0);
    CVodeSetLSetupFrequency(cvode_->memory.get(), cvode_->doubtsJacobian ? 1 : 0);

    double reached = 0;
    CVodeSetStopTime(cvode_->memory.get(), limit);
    const int status = CVode(cvode_->memory.get(), limit, cvode_->states.get(), &reached, CV_ONE_STEP);
    if (cvode_->exception) {
        std::rethrow_exception(std::exchange(cvode_->exception, nullptr));
    }
    if (status < 0) {
        return std::nullopt;
    }
    // A very stiff state looks the same, so a doubt that a new Jacobian does not remove is put aside for a while.
    const bool wasDoubted = std::exchange(cvode_->doubtsJacobian, false);
    if (cvode_->stepsOnTrust > 0) {
        --cvode_->stepsOnTrust;
    } else if (cvode_->hasIgnoredSlopes(reached, stepSize)) {
        cvode_->doubtsJacobian = true;
        cvode_->stepsOnTrust = wasDoubted ? 5 : 0;
    }
    return reached;
}

void Bdf::interpolate(double time, std::span<double> states) {
    CVodeGetDky(cvode_->memory.get(), time, 0, cvode_->scratch.get());
    std::copy_n(valuesOf(cvode_->scratch.get()).begin(), states.size(), states.begin());
}

int Bdf::order() const {
    int order = 0;
    CVodeGetLastOrder(cvode_->memory.get(), &order);
    return order;
}

std::size_t Bdf::worstState() {
    const Owned<N_Vector, N_VDestroy> weights(required(N_VClone(cvode_->states.get())));
    N_Vector errors = cvode_->scratch.get();
    CVodeGetErrWeights(cvode_->memory.get(), weights.get());
    CVodeGetEstLocalErrors(cvode_->memory.get(), errors);
    N_VProd(errors, weights.get(), errors);
    const std::span<double> values = valuesOf(errors);
    return std::max_element(values.begin(), values.end(),
                            [](double a, double b) { return std::abs(a) < std::abs(b); }) -
           values.begin();
}

} // namespace weir::solver
