// The stiff integrator of SUNDIALS (CVODES), with the linear solver that suits the system's size and pattern.
#pragma once

#include "core/solver/colouring.h"

#include <functional>
#include <memory>
#include <span>

namespace weir::solver {

struct OdeSystem {
    /// False if it cannot be computed there; the step is then tried again, shorter. It may throw.
    std::function<bool(double time, std::span<const double> states, std::span<double> derivatives)> derivatives;
    std::vector<double> nominals;
    std::optional<Colouring> colouring;
};

class Bdf {
public:
    Bdf(OdeSystem system, double tolerance, double longestStep);
    Bdf(const Bdf&) = delete;
    Bdf& operator=(const Bdf&) = delete;
    ~Bdf();

    /// Forgets the past. A first step of 0 is estimated.
    void restart(double time, std::span<const double> states, double firstStep);
    /// One step that ends no later than `limit`. Returns its end, or nothing if it failed.
    std::optional<double> step(double limit);
    /// At a time within the last step.
    void interpolate(double time, std::span<double> states);
    /// Of the last step.
    int order() const;
    /// The state with the largest estimated error, measured by its tolerance.
    std::size_t worstState();

private:
    struct Cvode;
    std::unique_ptr<Cvode> cvode_;
};

} // namespace weir::solver
