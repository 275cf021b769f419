#include "core/analysis/hidden_constraints.h"

#include "core/analysis/elimination.h"
#include "core/analysis/incidence.h"
#include "core/analysis/linear_form.h"
#include "core/base/cancellation.h"

#include <algorithm>
#include <cmath>

namespace weir::analysis {
namespace {

/// The columns are the variables, and after them one for each distinct remainder.
struct LinearPart {
    std::vector<SparseElimination::Row> rows;
    std::vector<std::size_t> equations;
    std::vector<ExpressionId> remainders;
    std::vector<bool> appearsElsewhere;
};

bool isUnit(double coefficient) {
    return std::abs(coefficient) == 1;
}

LinearPart linearPartOf(Dae& dae) {
    // Links give the coefficients 1 and -1. Many rows with others are a discretised field, which would only fill in.
    std::size_t roomForOthers = 2000;
    Constants constants(dae);
    LinearForms forms(dae, constants);
    Incidence incidence(dae);
    LinearPart part{.appearsElsewhere = std::vector<bool>(dae.facts.size())};
    std::unordered_map<ExpressionId, std::size_t> columnOfRemainder;
    for (std::size_t index = 0; index < dae.running.equations.size(); ++index) {
        throwIfStopped(dae.stop);
        const Equation& equation = dae.running.equations[index];
        const bool isReal = !equation.isAssignment && typeOf(dae.pool(), equation) == Type::Real;
        const LinearForm* form = isReal ? forms.of(equation) : nullptr;
        const bool isOther = form != nullptr && !std::all_of(form->terms.begin(), form->terms.end(),
                                                             [](const Term& term) { return isUnit(term.coefficient); });
        if (form == nullptr || (isOther && roomForOthers == 0)) {
            for (const VariableId variable : incidence.variablesIn(equation)) {
                part.appearsElsewhere[variable.value()] = true;
            }
            continue;
        }
        roomForOthers -= isOther ? 1 : 0;
        SparseElimination::Row& row = part.rows.emplace_back();
        part.equations.push_back(index);
        for (const Term& term : form->terms) {
            row[static_cast<int>(term.variable.value())] = term.coefficient;
        }
        if (const auto literal = dae.pool().numberOf(form->remainder); literal != 0.0) {
            const ExpressionId unit = literal ? dae.pool().number(1) : form->remainder;
            const auto [entry, isNew] = columnOfRemainder.try_emplace(unit, dae.facts.size() + part.remainders.size());
            if (isNew) {
                part.remainders.push_back(unit);
            }
            row[static_cast<int>(entry->second)] = literal.value_or(1);
        }
    }
    return part;
}

} // namespace

bool exposeHiddenConstraints(Dae& dae) {
    flat::ExpressionPool& pool = dae.pool();
    LinearPart part = linearPartOf(dae);
    const auto variableCount = static_cast<int>(dae.facts.size());
    std::array<std::vector<int>, 3> turns; // Variables of these equations alone, other algebraic ones, states.
    for (const VariableId id : dae.facts.ids()) {
        if (dae.facts[id].source == Source::Equations && dae.isContinuous(id)) {
            const int turn = dae.facts[id].isDifferentiated ? 2 : part.appearsElsewhere[id.value()] ? 1 : 0;
            turns[turn].push_back(static_cast<int>(id.value()));
        }
    }
    SparseElimination elimination(std::move(part.rows), variableCount + part.remainders.size());
    elimination.eliminate(turns[0]);
    elimination.eliminate(turns[1]);
    std::vector<bool> isConstraint(part.equations.size());
    for (int row = 0; row < std::ssize(part.equations); ++row) {
        isConstraint[row] = !elimination.isPivotRow(row);
    }
    elimination.eliminate(turns[2]);

    bool isAnyReplaced = false;
    for (int row = 0; row < std::ssize(part.equations); ++row) {
        const SparseElimination::Row& entries = elimination.row(row);
        // With other coefficients it would open a loop into a chain, along which rounding errors can grow without
        // bound.
        const auto end = entries.lower_bound(variableCount);
        const bool isShort = std::distance(entries.begin(), end) <= 2 &&
                             std::all_of(entries.begin(), end, [](const auto& entry) { return isUnit(entry.second); });
        if (!elimination.isChanged(row) || !(isConstraint[row] || isShort)) {
            continue;
        }
        std::vector<ExpressionId> terms;
        for (const auto& [column, coefficient] : entries) {
            const ExpressionId factor =
                column < variableCount ? dae.reference(VariableId(column)) : part.remainders[column - variableCount];
            terms.push_back(pool.make(Op::Multiply, {pool.number(coefficient), factor}));
        }
        Equation& equation = dae.running.equations[part.equations[row]];
        equation.left = pool.sum(terms);
        equation.right = pool.number(0);
        isAnyReplaced = true;
    }
    return isAnyReplaced;
}

} // namespace weir::analysis
