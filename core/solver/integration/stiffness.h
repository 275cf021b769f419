// Chooses between the two methods from the run's own behaviour. What counts is the step times the fastest rate of the
// system: Adams' method is not stable much above 1, and BDF repays its dearer steps only well above that.
#pragma once

#include "core/solver/integration/ode.h"

namespace weir::solver {

class StiffnessWatch {
public:
    explicit StiffnessWatch(Ode& ode);

    /// BDF at first, since it copes with anything.
    Method method() const { return method_; }
    void noteStep(double length);
    /// Between two steps. Returns whether the method has changed. It may evaluate the derivatives.
    bool review(double time, std::span<const double> states);
    /// Adams' method has failed.
    void fallBack();

private:
    std::optional<double> fastestRate(double time, std::span<const double> states);
    bool prefersOther(double rate) const;
    void change();

    Ode& ode_;
    Method method_ = Method::Bdf;
    std::vector<double> direction_; ///< Of the fastest mode, in each state's own scale.

    std::size_t steps_ = 0; ///< Since the method was taken up.
    std::size_t nextReview_;
    double longestStep_ = 0;    ///< Since the last review.
    std::size_t patience_ = 0;  ///< The steps that Adams' method takes at its limit before BDF is tried again.
    std::size_t restraint_ = 0; ///< The steps that BDF takes before Adams' method is tried again.
    double rateAtChange_ = 0;
};

} // namespace weir::solver
