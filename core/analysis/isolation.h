// Solving one equation for one variable, symbolically.
#pragma once

#include "core/analysis/dae.h"
#include "core/analysis/incidence.h"
#include "core/flat/derivatives.h"

namespace weir::analysis {

class Isolation {
public:
    Isolation(Dae& dae, flat::ChainRule& rule);

    /// The value of the variable, or none if the equation is not linear in it. None also if a branch leaves the
    /// variable out: the equation may then hold for any value, which is no fault.
    ExpressionId solve(const flat::Equation& equation, VariableId variable);
    /// The value of the leaf at which `coefficient * leaf + rest`, the residual, is zero.
    ExpressionId rootOf(ExpressionId residual, ExpressionId leaf, ExpressionId coefficient);

private:
    bool mentions(ExpressionId expression, VariableId variable);
    ExpressionId invert(ExpressionId side, ExpressionId other, VariableId variable);

    Dae& dae_;
    flat::ChainRule& rule_;
    Incidence incidence_;
    ExpressionId leaf_;
    flat::Rewriter withoutLeaf_;
};

} // namespace weir::analysis
