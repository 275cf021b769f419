#include "integrator.h"

#include <cvode/cvode.h>
#include <nvector/nvector_serial.h>
#include <sunlinsol/sunlinsol_band.h>
#include <sunlinsol/sunlinsol_dense.h>
#include <sunlinsol/sunlinsol_spgmr.h>

#include <algorithm>
#include <cmath>

namespace weir {

struct Integrator::Cvode {
    Cvode(const Structure& form, Derivatives function, double tolerance, double longest_step)
        : structure(form), derivatives(std::move(function)), size(static_cast<sunindextype>(form.states.size())),
          lower(std::min(static_cast<sunindextype>(form.lower_band), size - 1)),
          upper(std::min(static_cast<sunindextype>(form.upper_band), size - 1)) {
#if SUNDIALS_VERSION_MAJOR >= 7
        SUNContext_Create(SUN_COMM_NULL, &context);
#else
        SUNContext_Create(nullptr, &context);
#endif
        states = N_VNew_Serial(size, context);
        scratch = N_VNew_Serial(size, context);
        memory = CVodeCreate(CV_BDF, context);
        if (states == nullptr || scratch == nullptr || memory == nullptr) {
            throw std::bad_alloc();
        }
#if SUNDIALS_VERSION_MAJOR < 7
        CVodeSetErrFile(memory, nullptr);
#endif
        N_VConst(0, states);
        CVodeInit(memory, evaluate, 0, states);
        CVodeSetUserData(memory, this);

        // The tolerance is meant for the result, to which the errors of many steps add up.
        const double per_step = std::max(0.1 * tolerance, 1e-14);
        for (sunindextype index = 0; index < size; ++index) {
            NV_Ith_S(scratch, index) = 0.1 * per_step * structure.states[index].nominal;
        }
        CVodeSVtolerances(memory, per_step, scratch);
        CVodeSetMaxStep(memory, longest_step);
        CVodeSetMaxConvFails(memory, 30);
        CVodeSetMaxErrTestFails(memory, 30);
        CVodeSetMaxHnilWarns(memory, -1);
        choose_linear_solver();
    }

    Cvode(const Cvode&) = delete;
    Cvode& operator=(const Cvode&) = delete;

    ~Cvode() {
        CVodeFree(&memory);
        SUNLinSolFree(solver);
        SUNMatDestroy(matrix);
        N_VDestroy(scratch);
        N_VDestroy(states);
        SUNContext_Free(&context);
    }

    void choose_linear_solver() {
        constexpr double most_entries = 2e7;
        const sunindextype stored_width = std::min(2 * lower + upper + 1, size);
        if (static_cast<double>(stored_width) * static_cast<double>(size) > most_entries) {
            solver = SUNLinSol_SPGMR(states, SUN_PREC_NONE, 30, context);
        } else if (stored_width < size) {
            matrix = SUNBandMatrix(size, upper, lower, context);
            solver = SUNLinSol_Band(states, matrix, context);
        } else {
            matrix = SUNDenseMatrix(size, size, context);
            solver = SUNLinSol_Dense(states, matrix, context);
        }
        CVodeSetLinearSolver(memory, solver, matrix);
        if (matrix != nullptr) {
            CVodeSetJacFn(memory, differentiate);
        }
    }

    /// A positive status asks CVODE to try a shorter step.
    static int evaluate(double time, N_Vector at, N_Vector slopes, void* data) {
        Cvode& self = *static_cast<Cvode*>(data);
        if (!self.derivatives(time, NV_DATA_S(at), NV_DATA_S(slopes))) {
            return 1;
        }
        self.last_tried.assign(NV_DATA_S(at), NV_DATA_S(at) + self.size);
        return 0;
    }

    /// States that are a band's width apart are moved together, downwards if upwards leaves a function's domain.
    static int differentiate(double time, N_Vector at, N_Vector slopes, SUNMatrix jacobian, void* data, N_Vector moved,
                             N_Vector changed, N_Vector /*spare*/) {
        Cvode& self = *static_cast<Cvode*>(data);
        CVodeGetCurrentStep(self.memory, &self.jacobian_step);
        const bool is_band = SUNMatGetID(jacobian) == SUNMATRIX_BAND;
        const sunindextype width = std::min(self.lower + self.upper + 1, self.size);
        N_VScale(1, at, moved);
        for (sunindextype first = 0; first < width; ++first) {
            const auto move = [&](double share) {
                for (sunindextype column = first; column < self.size; column += width) {
                    const double value = NV_Ith_S(at, column);
                    const double scale = std::max(std::abs(value), 0.01 * self.structure.states[column].nominal);
                    NV_Ith_S(moved, column) = value + share * scale;
                }
                return self.derivatives(time, NV_DATA_S(moved), NV_DATA_S(changed));
            };
            if (!move(3e-8) && !move(-3e-8)) {
                return 1;
            }
            for (sunindextype column = first; column < self.size; column += width) {
                const double step = NV_Ith_S(moved, column) - NV_Ith_S(at, column);
                const sunindextype end = std::min(column + self.lower + 1, self.size);
                for (sunindextype row = std::max<sunindextype>(column - self.upper, 0); row < end; ++row) {
                    double& entry = is_band ? SM_ELEMENT_B(jacobian, row, column) : SM_ELEMENT_D(jacobian, row, column);
                    entry = (NV_Ith_S(changed, row) - NV_Ith_S(slopes, row)) / step;
                }
                NV_Ith_S(moved, column) = NV_Ith_S(at, column);
            }
        }
        return 0;
    }

    const Structure& structure;
    Derivatives derivatives;
    sunindextype size;
    sunindextype lower;
    sunindextype upper;
    SUNContext context = nullptr;
    N_Vector states = nullptr;
    N_Vector scratch = nullptr;
    SUNMatrix matrix = nullptr;
    SUNLinearSolver solver = nullptr;
    void* memory = nullptr;
    double jacobian_step = 0; ///< The step size when the Jacobian was last computed.
    Vector last_tried;
};

Integrator::Integrator(const Structure& structure, Derivatives derivatives, double tolerance, double longest_step)
    : longest_step_(longest_step) {
    if (structure.states.size() > 0) {
        cvode_ = std::make_unique<Cvode>(structure, std::move(derivatives), tolerance, longest_step);
    }
}

Integrator::~Integrator() = default;

void Integrator::restart(double time, const Vector& states) {
    horizon_ = time;
    reached_ = nearly_reached_ = states;
    is_fresh_ = true;
    if (cvode_) {
        std::copy(reached_.begin(), reached_.end(), NV_DATA_S(cvode_->states));
        CVodeReInit(cvode_->memory, time, cvode_->states);
        CVodeSetInitStep(cvode_->memory, 0);
    }
}

bool Integrator::step(double limit) {
    if (!cvode_) {
        horizon_ = std::min(limit, horizon_ + std::max(longest_step_, 4 * slack_at(horizon_)));
        return true;
    }
    // CVODE cannot take a step that is lost in rounding, and the states do not change over one.
    if (limit - horizon_ <= 20 * slack_at(limit) + 1e-30 * longest_step_) {
        restart(limit, reached_);
        return true;
    }
    // A Jacobian taken across a jump is huge, and lets Newton's method accept anything. The steps are tiny there, so
    // one is not kept once they have grown.
    double size = 0;
    CVodeGetCurrentStep(cvode_->memory, &size);
    CVodeSetJacEvalFrequency(cvode_->memory, size > 100 * cvode_->jacobian_step ? 1 : 0);
    CVodeSetStopTime(cvode_->memory, limit);
    double end = horizon_;
    if (CVode(cvode_->memory, limit, cvode_->states, &end, CV_ONE_STEP) < 0) {
        return false;
    }
    horizon_ = end;
    is_fresh_ = false;
    reached_.assign(NV_DATA_S(cvode_->states), NV_DATA_S(cvode_->states) + cvode_->size);
    nearly_reached_ = cvode_->last_tried;
    return true;
}

void Integrator::recover(double first_step) {
    // A step ends with a correction that is not evaluated, and which may have left a function's domain.
    const bool is_inside = cvode_->derivatives(horizon_, reached_.data(), NV_DATA_S(cvode_->scratch));
    restart(horizon_, Vector(is_inside ? reached_ : nearly_reached_));
    CVodeSetInitStep(cvode_->memory, first_step);
}

const Vector& Integrator::states_at(double time) {
    if (is_fresh_ || time == horizon_) {
        return reached_;
    }
    CVodeGetDky(cvode_->memory, time, 0, cvode_->scratch);
    between_.assign(NV_DATA_S(cvode_->scratch), NV_DATA_S(cvode_->scratch) + cvode_->size);
    return between_;
}

} // namespace weir
