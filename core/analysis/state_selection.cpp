#include "core/analysis/state_selection.h"

#include "core/analysis/elimination.h"
#include "core/analysis/evaluation.h"
#include "core/analysis/incidence.h"
#include "core/analysis/state_sets.h"
#include "core/base/cancellation.h"
#include "core/flat/printing.h"

#include <fmt/core.h>

#include <cmath>

namespace weir::analysis {
namespace {

/// Between 0.5 and 1.5, with no pattern that a model could share.
double scatter(std::size_t seed) {
    return 1 + 0.5 * std::sin(1000 * std::sqrt(static_cast<double>(seed) + 2));
}

Claim claimOf(const Dae& dae, VariableId id) {
    const Facts& facts = dae.facts[id];
    const flat::StateSelect choice = dae.model.variables[id].stateSelect;
    if (facts.isReinitialised || choice == flat::StateSelect::Always) {
        return Claim::Required;
    }
    if (choice == flat::StateSelect::Never || choice == flat::StateSelect::Prefer) {
        return choice == flat::StateSelect::Never ? Claim::Never : Claim::Prefer;
    }
    if (!facts.isDifferentiated) {
        return facts.integral ? Claim::Derivative : Claim::Undifferentiated;
    }
    return choice == flat::StateSelect::Avoid ? Claim::Avoid : Claim::Default;
}

std::size_t depthOf(const Dae& dae, VariableId id) {
    std::size_t depth = 0;
    for (; dae.facts[id].derivative; id = dae.facts[id].derivative) {
        ++depth;
    }
    return depth;
}

ConstraintMatrix matrixOf(Dae& dae, flat::ChainRule& rule, std::span<const std::size_t> equations, std::size_t depth) {
    const flat::ExpressionPool& pool = dae.pool();
    Constants constants(dae);
    Incidence incidence(dae);
    ConstraintMatrix matrix;
    std::unordered_map<VariableId, int> columns;
    const auto belongs = [&](VariableId id) {
        return dae.facts[id].source == Source::Equations && depthOf(dae, id) == depth;
    };
    const auto columnOf = [&](VariableId id) {
        const auto [entry, isNew] = columns.try_emplace(id, static_cast<int>(columns.size()));
        if (isNew) {
            matrix.variables.push_back(id);
            matrix.claims.push_back(claimOf(dae, id));
        }
        return entry->second;
    };
    for (const std::size_t index : equations) {
        throwIfStopped(dae.stop);
        const Equation& equation = dae.running.equations[index];
        auto& row = matrix.rows.emplace_back();
        matrix.origins.push_back(equation.origin);
        try {
            for (const flat::Partial& partial :
                 flat::gradientOf(rule, dae.residualOf(equation), [&](ExpressionId leaf) {
                     return pool.op(leaf) == Op::Variable && belongs(pool.variableOf(leaf));
                 })) {
                row.push_back(
                    {columnOf(pool.variableOf(partial.leaf)), partial.value, constants.contains(partial.value)});
            }
        } catch (const flat::NotDifferentiable&) {
            for (const VariableId id : incidence.solvableIn(equation)) {
                if (belongs(id)) {
                    row.push_back({columnOf(id)});
                }
            }
        }
    }
    return matrix;
}

/// Near the start values, and off any special position that they may have.
IndexedVector<VariableId, double> typicalValues(const Dae& dae) {
    Constants constants(dae);
    IndexedVector<VariableId, double> values = dae.values;
    for (const VariableId id : dae.facts.ids()) {
        const flat::Variable& variable = dae.model.variables[id];
        if (dae.facts[id].source == Source::Parameter) {
            continue;
        }
        const std::optional<double> start = variable.start ? constants.valueOf(variable.start) : std::nullopt;
        if (variable.type != Type::Real) {
            values[id] = start.value_or(0);
        } else {
            values[id] = start ? *start + 1e-3 * scatter(id.value()) * (*start == 0 ? 1 : *start) : scatter(id.value());
        }
    }
    return values;
}

/// Takes pivots among the columns with the weakest claims first. Those columns are the dummies.
SparseElimination eliminate(const Dae& dae, const ConstraintMatrix& matrix, Evaluator& evaluate, bool trustsValues,
                            std::vector<bool>& isDummy) {
    std::vector<SparseElimination::Row> rows;
    std::size_t seed = 0;
    for (const auto& entries : matrix.rows) {
        SparseElimination::Row& row = rows.emplace_back();
        for (const auto& entry : entries) {
            const bool isUsable = entry.value && (trustsValues || entry.isConstant);
            const double value = isUsable ? evaluate(entry.value) : std::numeric_limits<double>::quiet_NaN();
            if (value != 0) {
                row[entry.column] = std::isnan(value) ? scatter(++seed) : value;
            }
        }
    }
    std::map<std::pair<Claim, bool>, std::vector<int>> turns;
    for (int column = 0; column < std::ssize(matrix.variables); ++column) {
        turns[{matrix.claims[column], dae.model.variables[matrix.variables[column]].isFixed}].push_back(column);
    }
    SparseElimination elimination(std::move(rows), matrix.variables.size());
    isDummy.assign(matrix.variables.size(), false);
    for (auto& [rank, columns] : turns) {
        throwIfStopped(dae.stop);
        // Where it is a real choice, large pivots go first.
        for (const double share : {rank.first >= Claim::Avoid ? 0.1 : 0.0, 0.0}) {
            for (const int column : elimination.eliminate(columns, share)) {
                isDummy[column] = true;
            }
            std::erase_if(columns, [&](int column) { return isDummy[column]; });
        }
    }
    return elimination;
}

void noteCriteria(Dae& dae, const ConstraintMatrix& matrix) {
    std::vector<ExpressionId> entries;
    for (const auto& row : matrix.rows) {
        for (const auto& entry : row) {
            if (entry.value) {
                entries.push_back(entry.value);
            }
        }
    }
    dae.stateCriteria.insert(dae.stateCriteria.end(), entries.begin(), entries.end());
    for (const VariableId id : Incidence(dae).variablesIn(entries)) {
        if (const ExpressionId start = dae.model.variables[id].start) {
            dae.stateCriteria.push_back(start);
        }
    }
}

std::vector<bool> chooseDummies(const Dae& dae, const ConstraintMatrix& matrix, Evaluator& evaluate) {
    std::vector<bool> isDummy;
    int dependent = 0;
    for (const bool trustsValues : {true, false}) {
        const SparseElimination elimination = eliminate(dae, matrix, evaluate, trustsValues, isDummy);
        for (dependent = 0; dependent < std::ssize(matrix.rows) && elimination.isPivotRow(dependent);) {
            ++dependent;
        }
        if (dependent == std::ssize(matrix.rows)) {
            return isDummy;
        }
    }
    const flat::Origin& origin = matrix.origins[dependent];
    throw Error(diagnosticAt(dae.model, origin,
                             fmt::format("the model is singular: {} constrains its states in a way that other "
                                         "equations already do",
                                         flat::describe(dae.model, origin))));
}

void addStates(Dae& dae, StateSet& set, std::size_t number, TimeDerivatives& derivatives) {
    for (const VariableId candidate : set.candidates) {
        dae.facts[candidate].isState = false;
    }
    for (std::size_t index = 0; index < set.states.size(); ++index) {
        const VariableId state = dae.add(fmt::format("set{}.state[{}]", number, index + 1), Type::Real,
                                         flat::Variability::Continuous, Source::Equations, set.origin);
        dae.facts[state].isState = true;
        dae.model.variables[state].nominal = dae.model.variables[set.candidates[index]].nominal;
        derivatives.of(state);
        set.states[index] = state;
        set.selectors.push_back(dae.add(fmt::format("set{}.choice[{}]", number, index + 1), Type::Integer,
                                        flat::Variability::Discrete, Source::Solver, set.origin));
    }
}

void requireStates(const Dae& dae) {
    for (const VariableId id : dae.facts.ids()) {
        const Facts& facts = dae.facts[id];
        if (facts.isReinitialised && !facts.isState) {
            throw Error(diagnosticAt(dae.model, dae.originOf(id),
                                     fmt::format("reinit is applied to {}, which cannot be a state", dae.name(id))));
        }
        if (facts.source == Source::Equations && facts.derivative && !facts.isState &&
            claimOf(dae, id) == Claim::Required) {
            throw Error(diagnosticAt(dae.model, dae.originOf(id),
                                     fmt::format("{} has StateSelect.always, but other equations decide its value, "
                                                 "so it cannot be a state",
                                                 dae.name(id))));
        }
    }
}

} // namespace

std::vector<StateSet> selectStates(Dae& dae, const Constraints& constraints, flat::ChainRule& rule,
                                   TimeDerivatives& derivatives) {
    for (Facts& facts : dae.facts) {
        facts.isState = facts.derivative && facts.source == Source::Equations;
    }
    std::vector<StateSet> sets;
    if (!constraints.empty()) {
        const IndexedVector<VariableId, double> values = typicalValues(dae);
        Evaluator evaluate(dae.model, values, scatter(0));
        for (std::size_t depth = 1; depth <= constraints.size(); ++depth) {
            const ConstraintMatrix matrix = matrixOf(dae, rule, constraints[depth - 1], depth);
            const std::vector<bool> isDummy = chooseDummies(dae, matrix, evaluate);
            noteCriteria(dae, matrix);
            for (std::size_t column = 0; column < isDummy.size(); ++column) {
                dae.facts[matrix.variables[column]].isState = !isDummy[column];
            }
            for (StateSet& set : findStateSets(matrix, isDummy)) {
                sets.push_back(std::move(set));
            }
        }
    }
    for (std::size_t index = 0; index < sets.size(); ++index) {
        addStates(dae, sets[index], index + 1, derivatives);
    }
    requireStates(dae);
    return sets;
}

std::vector<Equation> selectionEquations(Dae& dae, const StateSet& set) {
    std::vector<Equation> equations;
    for (std::size_t index = 0; index < set.states.size(); ++index) {
        std::vector<ExpressionId> values{dae.reference(set.selectors[index])};
        std::vector<ExpressionId> slopes = values;
        for (const VariableId candidate : set.candidates) {
            values.push_back(dae.reference(candidate));
            slopes.push_back(dae.reference(dae.facts[candidate].derivative));
        }
        const VariableId state = set.states[index];
        equations.push_back({{dae.reference(state), dae.pool().make(Op::Select, values), set.origin}});
        equations.push_back(
            {{dae.reference(dae.facts[state].derivative), dae.pool().make(Op::Select, slopes), set.origin}});
    }
    return equations;
}

} // namespace weir::analysis
