// A loop as a function from its torn variables to its residuals, with a factored Jacobian.
#pragma once

#include "core/kernel/machine.h"
#include "core/solver/linear/dense_lu.h"
#include "core/solver/linear/sparse_lu.h"

namespace weir::solver {

class TornSystem {
public:
    TornSystem(kernel::Machine& machine, const kernel::Loop& loop);

    std::size_t size() const { return loop_.ranges.size(); }
    const kernel::Range& range(std::size_t unknown) const { return loop_.ranges[unknown]; }
    void read(std::span<double> unknowns) const;
    void write(std::span<const double> unknowns);

    /// Leaves every variable of the loop computed from these unknowns. False on a fault.
    bool evaluate(std::span<const double> unknowns, std::span<double> residuals);
    /// At the point that was evaluated last. False on a fault.
    bool linearise(std::span<const double> unknowns, std::span<const double> residuals);
    bool isSingular() const { return sparse_ ? isSparseSingular_ : dense_.isSingular(); }
    /// Turns residuals into the step that would remove them, to be subtracted. False if no step would.
    bool solve(std::span<double> values);
    /// In place, with the transpose of a Jacobian that is not singular.
    void solveTransposed(std::span<double> values) {
        sparse_ ? sparse_->solveTransposed(values) : dense_.solveTransposed(values);
    }

    /// The effects that the machine has now came before this loop, and each evaluation replaces those after them.
    void markEffects() { effectCount_ = machine_.effects.size(); }

private:
    bool readPartials();
    void applyChainRule();
    bool takeDifferences(std::span<const double> unknowns, std::span<const double> residuals);

    kernel::Machine& machine_;
    const kernel::Loop& loop_;
    std::size_t effectCount_ = 0;
    std::vector<double> partials_; ///< Those that the present factors were made from, if any.
    std::vector<double> rows_;     ///< The derivatives of each step, and then of each residual, by the unknowns.
    std::vector<double> sizes_;
    DenseLu dense_;
    std::unique_ptr<SparseLu> sparse_;
    bool isSparseSingular_ = false;
    bool isFactored_ = false;
};

} // namespace weir::solver
