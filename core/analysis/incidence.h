// Which variables an equation or algorithm uses, and which of them it can be solved for.
#pragma once

#include "core/analysis/dae.h"
#include "core/graph/matching.h"

namespace weir::analysis {

/// The type of the variables that an equation can give.
Type typeOf(const flat::ExpressionPool& pool, const flat::Equation& equation);

/// A Der counts as its operand, and a Pre as nothing.
class Incidence {
public:
    explicit Incidence(const Dae& dae) : dae_(dae), walker_(dae.pool()) {}

    std::vector<VariableId> variablesIn(std::span<const ExpressionId> expressions);
    std::vector<VariableId> variablesIn(ExpressionId expression) { return variablesIn(std::span(&expression, 1)); }
    std::vector<VariableId> variablesIn(const flat::Equation& equation);
    /// Without its own outputs.
    std::vector<VariableId> variablesIn(const flat::Algorithm& algorithm);
    /// Whether the expressions of the last `variablesIn` change with time by themselves.
    bool sawTime() const { return sawTime_; }

    /// Those of the equation's own type that appear outside conditions, indices and rounding.
    std::vector<VariableId> solvableIn(const flat::Equation& equation);
    /// Those that appear within conditions, indices or rounding, so that the equation is not linear in them.
    std::vector<VariableId> conditionalIn(const flat::Equation& equation);

private:
    void split(const flat::Equation& equation, std::vector<VariableId>& plain, std::vector<ExpressionId>& conditions);

    const Dae& dae_;
    flat::Walker walker_;
    bool sawTime_ = false;
};

/// The column that a variable counts as, or `Matching::none` if it is not an unknown.
using ColumnOf = std::function<int(VariableId)>;

std::vector<int> columnsOf(std::span<const VariableId> variables, const ColumnOf& columnOf);

/// Has a row for each equation, and then one for each output of each algorithm. Columns are variables.
Matching matchingOf(const Dae& dae, const Equations& equations, const ColumnOf& columnOf);

} // namespace weir::analysis
