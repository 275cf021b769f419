// Newton's method with damping and bounds, and continuation for when the guess is too far off.
#pragma once

#include "core/solver/torn_system.h"

namespace weir::solver {

/// Steps are judged by the size of the next step (Deuflhard's natural monotonicity), so the scale of the
/// equations does not matter. After a success the loop's variables hold the solution.
class Newton {
public:
    explicit Newton(TornSystem& system);

    enum class Bounds : std::uint8_t { Kept, Ignored };

    bool solveFrom(std::span<const double> guess, Bounds bounds);
    /// Follows the solutions of F(x) = s F(guess) as s goes from 1 to 0.
    bool continueFrom(std::span<const double> guess);
    /// Of a linear system, whatever the unknowns held before.
    bool solveLinear();

    /// Whether any attempt since `forget` got as far as evaluating its guess.
    bool hasEvaluated() const { return hasEvaluated_; }
    void forget() { hasEvaluated_ = false; }

private:
    bool evaluate(std::span<const double> unknowns, std::span<double> residuals);
    bool iterate(int mostIterations);
    std::optional<double> tryStep(double share);
    double sizeOf(std::span<const double> step) const;

    TornSystem& system_;
    Bounds bounds_ = Bounds::Ignored;
    bool hasEvaluated_ = false;
    std::vector<double> unknowns_;
    std::vector<double> residuals_;
    std::vector<double> step_;
    std::vector<double> trial_;
    std::vector<double> trialResiduals_;
    std::vector<double> nextStep_;
    std::vector<double> offset_; ///< Subtracted from the residuals.
};

} // namespace weir::solver
