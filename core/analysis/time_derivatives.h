// Derivatives with respect to time, in which each `der` of a variable becomes a variable of its own.
#pragma once

#include "core/analysis/dae.h"
#include "core/flat/derivatives.h"

namespace weir::analysis {

class TimeDerivatives {
public:
    TimeDerivatives(Dae& dae, flat::ChainRule& rule);

    /// The variable that stands for the derivative of a continuous one. It is made when first asked for.
    VariableId of(VariableId id);
    /// Throws `Error`.
    Equation of(const Equation& equation);
    /// Works out every Der in the DAE. Throws `Error`.
    void expandAll();

private:
    ExpressionId ofLeaf(ExpressionId leaf);
    void expand(Equations& equations);
    [[noreturn]] void refuse(const flat::Origin& origin, const flat::NotDifferentiable& failure) const;

    Dae& dae_;
    flat::Tangents tangents_;
};

} // namespace weir::analysis
