#include "core/analysis/analyse.h"

#include "core/analysis/algorithm_functions.h"
#include "core/analysis/aliases.h"
#include "core/analysis/events.h"
#include "core/analysis/hidden_constraints.h"
#include "core/analysis/imbalance.h"
#include "core/analysis/incidence.h"
#include "core/analysis/initial_problem.h"
#include "core/analysis/operators.h"
#include "core/analysis/parameters.h"
#include "core/analysis/sorting.h"
#include "core/analysis/state_selection.h"
#include "core/analysis/stated_derivatives.h"

namespace weir::analysis {
namespace {

Counts countWritten(const Dae& dae) {
    Counts counts{.equations = dae.model.equations.size()};
    for (const flat::Algorithm& algorithm : dae.model.algorithms) {
        counts.equations += algorithm.outputs.size();
    }
    for (const VariableId id : dae.facts.ids()) {
        counts.variables += dae.facts[id].source == Source::Equations ? 1 : 0;
    }
    return counts;
}

/// Notes which variables are under `der` and `reinit`, for the choice of aliases and states.
void markStateUses(Dae& dae) {
    const flat::ExpressionPool& pool = dae.pool();
    flat::Walker outside(pool);
    flat::Walker inside(pool);
    const auto mark = [&](ExpressionId id) {
        if (pool.op(id) == Op::Variable && dae.isContinuous(pool.variableOf(id))) {
            dae.facts[pool.variableOf(id)].isDifferentiated = true;
        }
        return pool.type(id) == Type::Real && pool.op(id) != Op::Pre;
    };
    forEachExpression(dae, dae.running, [&](ExpressionId root) {
        outside.walk(root, [&](ExpressionId id) {
            if (pool.op(id) == Op::Der) {
                inside.walk(id, mark);
            }
            return true;
        });
    });
    for (const flat::Algorithm& algorithm : dae.running.algorithms) {
        flat::forEachStatement(algorithm.body, [&](const flat::Statement& statement) {
            if (const auto* reinit = std::get_if<flat::Reinit>(&statement.node)) {
                dae.facts[reinit->state].isReinitialised = true;
            }
        });
    }
}

void simplify(Dae& dae) {
    evaluateParameters(dae);
    dropIndirectDerivatives(dae);
    markStateUses(dae);
    addFixedStarts(dae);
    removeAliases(dae);
    if (exposeHiddenConstraints(dae)) {
        removeAliases(dae);
    }
    replaceOperators(dae);
}

/// Nothing, after a report, unless every equation and every unknown finds a partner.
std::optional<Matching> matchAll(const Dae& dae, const Equations& equations, const ColumnOf& columnOf,
                                 Diagnostics& diagnostics) {
    std::vector<int> unknowns;
    unknowns.reserve(equations.equations.size());
    for (const VariableId id : dae.facts.ids()) {
        if (columnOf(id) == static_cast<int>(id.value())) {
            unknowns.push_back(columnOf(id));
        }
    }
    Matching matching = matchingOf(dae, equations, columnOf);
    if (matching.maximise().empty() && matching.graph().size() == unknowns.size()) {
        return matching;
    }
    reportImbalance(dae, equations, matching, unknowns, diagnostics);
    return std::nullopt;
}

/// Index reduction comes to an end only if the equations match when a variable and its derivatives count as one.
bool findStates(System& system, flat::ChainRule& rule, Diagnostics& diagnostics) {
    Dae& dae = system.dae;
    TimeDerivatives derivatives(dae, rule);
    derivatives.expandAll();
    turnAlgorithmsIntoFunctions(dae);
    for (const VariableId id : dae.facts.ids()) {
        Facts& facts = dae.facts[id];
        facts.isDifferentiated = static_cast<bool>(facts.derivative);
        if (facts.source == Source::Equations && dae.isContinuous(id) &&
            dae.model.variables[id].stateSelect == flat::StateSelect::Always) {
            derivatives.of(id);
        }
    }
    const auto baseOf = [&](VariableId id) {
        while (dae.facts[id].integral) {
            id = dae.facts[id].integral;
        }
        return dae.facts[id].source == Source::Equations ? static_cast<int>(id.value()) : Matching::none;
    };
    const std::optional<Matching> balance = matchAll(dae, dae.running, baseOf, diagnostics);
    if (!balance) {
        return false;
    }
    system.stateSets = selectStates(dae, reduceIndex(dae, *balance, derivatives), rule, derivatives);
    for (const VariableId id : dae.facts.ids()) {
        if (dae.facts[id].isState) {
            system.states.push_back(id);
        }
    }
    return true;
}

/// The equations as they hold after the start. Those of the DAE keep their positions.
Equations runningEquations(System& system) {
    Dae& dae = system.dae;
    flat::ExpressionPool& pool = dae.pool();
    Equations equations = dae.running;
    flat::Rewriter rewriter(pool, [&](ExpressionId id, flat::Rewriter& rewrite) {
        const Op op = pool.op(id);
        if (op == Op::Homotopy || op == Op::WithDerivative) {
            return rewrite(pool.operand(id, 0));
        }
        return op == Op::Initial ? pool.boolean(false) : ExpressionId();
    });
    if (pool.holds(Op::Homotopy) || pool.holds(Op::WithDerivative) || pool.holds(Op::Initial)) {
        rewrite(dae, equations, std::ref(rewriter));
    }

    IndexedVector<VariableId, bool> readsOnlyThePast(dae.facts.size(), false);
    for (const Delay& delay : dae.delays) {
        readsOnlyThePast[delay.variable] = !delay.readsPresent;
    }
    for (Equation& equation : equations.equations) {
        if (equation.isAssignment && readsOnlyThePast[pool.variableOf(equation.left)]) {
            const ExpressionId duration = pool.operand(equation.right, 1);
            equation.right = pool.make(Op::Delay, {pool.number(0, pool.type(equation.left)), duration, duration});
        }
    }
    for (const StateSet& set : system.stateSets) {
        const std::vector<Equation> ties = selectionEquations(dae, set);
        equations.equations.insert(equations.equations.end(), ties.begin(), ties.end());
    }
    return equations;
}

bool analyseInto(System& system, Diagnostics& diagnostics) {
    Dae& dae = system.dae;
    system.counts = countWritten(dae);
    simplify(dae);
    flat::ChainRule rule(dae.model);
    if (!findStates(system, rule, diagnostics)) {
        return false;
    }
    system.counts.states = system.states.size();

    Equations equations = runningEquations(system);
    const auto columnOf = [&](VariableId id) {
        const bool isUnknown = dae.facts[id].source == Source::Equations && !dae.facts[id].isState;
        return isUnknown ? static_cast<int>(id.value()) : Matching::none;
    };
    const std::optional<Matching> matching = matchAll(dae, equations, columnOf, diagnostics);
    if (!matching) {
        return false;
    }
    std::vector<VariableId> solvedFor;
    solvedFor.reserve(equations.equations.size());
    for (int row = 0; row < std::ssize(equations.equations); ++row) {
        solvedFor.emplace_back(matching->columnOf(row));
    }
    system.running = sortIntoBlocks(dae, rule, std::move(equations), solvedFor, DiscreteLoops::Refused);
    classifyEvents(system, rule);
    poseInitialProblem(system, rule, solvedFor, diagnostics);
    return true;
}

} // namespace

SystemPtr analyse(flat::Model model, Diagnostics& diagnostics, const std::stop_token& stop) {
    auto system = std::make_shared<System>(System{.dae = makeDae(std::move(model), stop)});
    try {
        return analyseInto(*system, diagnostics) ? system : nullptr;
    } catch (const Error& error) {
        diagnostics.add(error.diagnostic());
        return nullptr;
    }
}

const flat::Model& modelOf(const System& system) {
    return system.dae.model;
}

Counts countsOf(const System& system) {
    return system.counts;
}

} // namespace weir::analysis
