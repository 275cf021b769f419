// The states as functions of time, known a step ahead of where the run has got to.
#pragma once

#include "core/solver/integration/poles.h"
#include "core/solver/integration/stiffness.h"

namespace weir::solver {

class Cvode;

class Trajectory {
public:
    Trajectory(Instance& instance, const Settings& settings);
    Trajectory(const Trajectory&) = delete;
    Trajectory& operator=(const Trajectory&) = delete;
    ~Trajectory();

    /// Begins anew from the instance's time and states.
    void restart();
    /// The time up to which the states are known.
    double horizon() const { return horizon_; }
    /// Moves the horizon on, to `limit` at most. If that fails it tries again as far as `nearLimit`, at which the
    /// equations may change. Throws `Error`.
    void advance(double limit, double nearLimit);
    /// Gives the instance this time, since the last step began, and its states.
    void moveTo(double time);

private:
    Method method() const { return watch_ ? watch_->method() : chosenMethod_; }
    void startIntegrator(double firstStep);
    void retry(double limit);
    bool tryStep(double limit);
    void requireProgress(double stepStart);
    void setMilestone();
    [[noreturn]] void fail(const std::string& reason);

    Instance& instance_;
    double span_;
    double longestStep_;
    double stepTolerance_;
    Ode ode_;
    Method chosenMethod_;
    std::optional<StiffnessWatch> watch_; ///< Unless the user has chosen.
    std::unique_ptr<Cvode> adams_;        ///< Each is made when it is first needed.
    std::unique_ptr<Cvode> bdf_;
    Cvode* integrator_ = nullptr; ///< None without states.
    PoleWatch poles_;
    double horizon_ = 0;
    bool isFresh_ = true;               ///< No step has been taken since the last start.
    std::vector<double> reached_;       ///< The states at the horizon.
    std::vector<double> nearlyReached_; ///< The same within the tolerance, as they were last evaluated.

    int stalledSteps_ = 0;
    long steps_ = 0; ///< Since the milestone.
    long roughSteps_ = 0;
    double milestone_ = 0;
};

} // namespace weir::solver
