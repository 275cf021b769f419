// The model as an integrator sees it: derivatives as a function of time and the states.
#pragma once

#include "core/solver/instance.h"

namespace weir::solver {

class Ode {
public:
    explicit Ode(Instance& instance);

    Instance& instance() { return instance_; }
    std::size_t size() const { return nominals_.size(); }
    std::span<const double> nominals() const { return nominals_; }

    /// False if they cannot be computed there, or are not finite. Throws `Error` and `Cancelled`.
    bool evaluate(double time, std::span<const double> states, std::span<double> derivatives);

    Search search = Search::Quick;
    bool hasFaulted = false; ///< Set by an evaluation that leaves the machine with a fault.

private:
    Instance& instance_;
    std::vector<double> nominals_;
    bool areDerivativesInRow_ = true;
};

} // namespace weir::solver
