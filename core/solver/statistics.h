// The choice of an integration method, and what a run's work amounted to.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>

namespace weir::solver {

enum class Method : std::uint8_t {
    Automatic, ///< Each of the two in turn, as the run's behaviour suggests.
    Adams,     ///< With fixed-point iteration, for what is not stiff.
    Bdf,       ///< With Newton's method, for what is.
};

struct Statistics {
    std::size_t adamsSteps = 0;
    std::size_t bdfSteps = 0;
    std::size_t rejectedSteps = 0;
    std::size_t switches = 0; ///< From one method to the other.
    std::size_t restarts = 0; ///< Of the integrator, after its start.
    std::size_t events = 0;
    std::size_t evaluations = 0; ///< Of the derivatives.
    std::size_t analyticJacobians = 0;
    std::size_t differenceJacobians = 0;
    std::size_t factorisations = 0;
    std::string linearSolver; ///< Empty if none was needed.
    std::size_t nativeRoutines = 0;
};

} // namespace weir::solver
