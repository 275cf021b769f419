// An equation as a sum of variables with literal coefficients, and a remainder that depends on parameters alone.
#pragma once

#include "core/analysis/evaluation.h"

namespace weir::analysis {

struct Term {
    VariableId variable;
    double coefficient = 0;
};

/// The sum of the terms and the remainder is zero.
struct LinearForm {
    std::vector<Term> terms; ///< In the order of their variables, each once, none with the coefficient 0.
    ExpressionId remainder;
};

/// Nothing if the equation has another form.
std::optional<LinearForm> linearFormOf(Dae& dae, Constants& constants, const flat::Equation& equation);

/// Sorts the terms and joins those of one variable.
void collectTerms(std::vector<Term>& terms);

} // namespace weir::analysis
