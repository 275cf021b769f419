// Uses the values of parameters where they decide the structure: conditions, indices and factors that are zero.
#pragma once

#include "core/analysis/evaluation.h"

namespace weir::analysis {

/// Every other use of a parameter stays symbolic. Those that decide something are marked as structural.
class Specialiser {
public:
    explicit Specialiser(Dae& dae) : dae_(dae), constants_(dae), used_(dae.pool()), folded_(dae.pool()) {}

    /// A rule for a `Rewriter`.
    ExpressionId specialise(ExpressionId id, flat::Rewriter& rewrite);

private:
    ExpressionId literal(ExpressionId id, double value, bool isFolded);

    Dae& dae_;
    Constants constants_;
    flat::Walker used_;
    flat::Walker folded_;
};

} // namespace weir::analysis
