// Solves one algebraic loop, by ever more thorough means, and explains a failure.
#pragma once

#include "core/solver/newton.h"

namespace weir::solver {

/// How far from the last solution a new one may be looked for.
enum class Search : std::uint8_t {
    Quick,      ///< The integrator can take a smaller step instead.
    Continuous, ///< Nothing has jumped, so a distant solution would be on another branch.
    Wide,       ///< At the start and at events.
};

class LoopSolver {
public:
    LoopSolver(kernel::Machine& machine, const kernel::Loop& loop);
    LoopSolver(const LoopSolver&) = delete;
    LoopSolver& operator=(const LoopSolver&) = delete;

    /// Notes the present values of the unknowns as those to fall back on.
    void keepStartValues() { system_.read(starts_); }
    /// On failure the unknowns are as before, and the machine has a fault.
    bool solve(Search search);

    /// At the last solution, whose variables it may leave to be computed again from the unknowns. False if the
    /// Jacobian is singular there.
    bool linearise();
    void applyInverse(std::span<double> values, bool isTransposed);

    /// Whether the last solution was one of many.
    bool isUndetermined() const { return loop_.source->isLinear && system_.isSingular(); }
    Diagnostic describe(const std::string& message) const;
    std::string names() const;

private:
    bool solveNonlinear(Search search);
    bool solveAround(std::span<const double> centre, std::span<const double> distances, Newton::Bounds bounds);
    bool failSingular();

    kernel::Machine& machine_;
    const kernel::Loop& loop_;
    TornSystem system_;
    Newton newton_;
    std::vector<double> starts_;
    std::vector<double> last_;
};

} // namespace weir::solver
