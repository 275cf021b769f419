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

/// Finds the forms of many equations, in the same room.
class LinearForms {
public:
    LinearForms(Dae& dae, Constants& constants) : pool_(dae.pool()), constants_(constants), zero_(pool_.number(0)) {}

    /// Null if the equation has another form. It is the caller's to change until the next call.
    LinearForm* of(const flat::Equation& equation);

private:
    using Scaled = std::pair<ExpressionId, double>;

    flat::ExpressionPool& pool_;
    Constants& constants_;
    ExpressionId zero_;
    LinearForm form_;
    std::vector<Scaled> constantParts_;
    std::vector<Scaled> pending_;
};

/// Sorts the terms and joins those of one variable.
void collectTerms(std::vector<Term>& terms);

} // namespace weir::analysis
