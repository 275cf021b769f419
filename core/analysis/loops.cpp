#include "core/analysis/loops.h"

#include "core/base/cancellation.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace weir::analysis {
namespace {

constexpr double reserved = -1;
constexpr double algorithmOutput = -2;

/// Beyond this many torn variables the dense matrix costs more than a sparse one of the whole loop.
constexpr std::size_t mostTorn = 80;

Tearing untorn(std::size_t size) {
    Tearing tearing{.torn = std::vector<int>(size)};
    std::iota(tearing.torn.begin(), tearing.torn.end(), 0);
    tearing.residuals = tearing.torn;
    return tearing;
}

} // namespace

LoopBuilder::LoopBuilder(Dae& dae, flat::ChainRule& rule, Isolation& isolation)
    : dae_(dae), rule_(rule), isolation_(isolation), incidence_(dae), constants_(dae) {}

std::vector<flat::Partial> LoopBuilder::gradientIn(ExpressionId expression) {
    throwIfStopped(dae_.stop);
    const flat::ExpressionPool& pool = dae_.pool();
    return flat::gradientOf(rule_, expression, [&](ExpressionId leaf) {
        return pool.op(leaf) == Op::Variable && numberOf_.contains(pool.variableOf(leaf));
    });
}

/// A variable is solved for only if its coefficient is a constant, which no run can make zero.
TearingNode LoopBuilder::nodeOf(const Equation& equation) {
    const flat::ExpressionPool& pool = dae_.pool();
    std::unordered_map<VariableId, double> weights;
    try {
        for (const flat::Partial& partial : gradientIn(dae_.residualOf(equation))) {
            weights[pool.variableOf(partial.leaf)] = std::abs(constants_.valueOf(partial.value).value_or(0));
        }
        for (const VariableId variable : incidence_.conditionalIn(equation)) {
            weights.erase(variable);
        }
    } catch (const flat::NotDifferentiable&) {
        for (const ExpressionId side : {equation.left, equation.right}) {
            if (pool.op(side) == Op::Variable && isolation_.solve(equation, pool.variableOf(side))) {
                weights[pool.variableOf(side)] = 1;
            }
        }
    }
    TearingNode node;
    for (const VariableId variable : incidence_.variablesIn(equation)) {
        if (const auto number = numberOf_.find(variable); number != numberOf_.end()) {
            double& merit = merits_[number->second];
            const double weight = weights[variable];
            const bool isItsOwn = equation.isAssignment ? pool.variableOf(equation.left) == variable : merit >= 0;
            node.uses.push_back({number->second, weight, weight > 0 && isItsOwn});
            // Newton's method does best on the variables that the equations are not linear in.
            merit += merit >= 0 && weight == 0 ? 0.01 : 0;
        }
    }
    return node;
}

TearingNode LoopBuilder::nodeOf(const flat::Algorithm& algorithm) {
    TearingNode node;
    for (const VariableId variable : incidence_.variablesIn(algorithm)) {
        if (numberOf_.contains(variable)) {
            node.uses.push_back({numberOf_[variable]});
        }
    }
    for (const VariableId output : algorithm.outputs) {
        if (numberOf_.contains(output)) {
            node.outputs.push_back(numberOf_[output]);
        }
    }
    return node;
}

Loop LoopBuilder::build(Schedule& schedule, std::span<const Work> members, std::span<const VariableId> unknowns) {
    numberOf_ = std::unordered_map<VariableId, int>();
    merits_.clear();
    for (const VariableId unknown : unknowns) {
        numberOf_[unknown] = static_cast<int>(merits_.size());
        merits_.push_back(dae_.model.variables[unknown].start ? 0.5 : 0);
    }
    bool hasAlgorithm = false;
    for (const Work& member : members) {
        if (const auto* execution = std::get_if<Execution>(&member)) {
            hasAlgorithm = true;
            for (const VariableId output : schedule.algorithms[execution->algorithm].outputs) {
                if (numberOf_.contains(output)) {
                    merits_[numberOf_[output]] = algorithmOutput;
                }
            }
        } else if (const auto& solved = std::get<Assignment>(member);
                   schedule.equations[solved.equation].isAssignment) {
            merits_[numberOf_[solved.variable]] = reserved;
        }
    }
    std::vector<TearingNode> nodes;
    for (const Work& member : members) {
        const auto* execution = std::get_if<Execution>(&member);
        nodes.push_back(execution != nullptr ? nodeOf(schedule.algorithms[execution->algorithm])
                                             : nodeOf(schedule.equations[std::get<Assignment>(member).equation]));
    }
    const Tearing tearing =
        tear(nodes, merits_, hasAlgorithm ? unknowns.size() : mostTorn).value_or(untorn(nodes.size()));

    Loop loop;
    for (const int number : tearing.torn) {
        if (merits_[number] == algorithmOutput) {
            tearOutput(schedule, loop, unknowns[number]);
        } else {
            loop.unknowns.push_back(unknowns[number]);
        }
    }
    for (const auto& [node, number] : tearing.steps) {
        if (auto* step = std::get_if<Assignment>(&loop.steps.emplace_back(members[node]))) {
            step->variable = unknowns[number];
            step->value = isolation_.solve(schedule.equations[step->equation], step->variable);
        }
    }
    for (const int node : tearing.residuals) {
        const std::size_t equation = std::get<Assignment>(members[node]).equation;
        loop.residuals.push_back({dae_.residualOf(schedule.equations[equation]), equation});
    }
    if (!hasAlgorithm) {
        differentiate(schedule, loop);
    }
    return loop;
}

/// The output is first set to a guess, for those that read it early, and compared with it once it is computed.
void LoopBuilder::tearOutput(Schedule& schedule, Loop& loop, VariableId output) {
    const VariableId guess =
        dae_.add(dae_.name(output), Type::Real, flat::Variability::Continuous, Source::Solver, dae_.originOf(output));
    dae_.model.variables[guess].start = dae_.model.variables[output].start;
    const std::size_t index = schedule.equations.size();
    schedule.equations.push_back({{dae_.reference(output), dae_.reference(guess), dae_.originOf(output)}});
    loop.unknowns.push_back(guess);
    loop.steps.emplace_back(Assignment{output, dae_.reference(guess), index});
    loop.residuals.push_back({dae_.residualOf(schedule.equations[index]), index});
}

void LoopBuilder::differentiate(const Schedule& schedule, Loop& loop) {
    std::vector<Residual> rows;
    int column = 0;
    for (const VariableId unknown : loop.unknowns) {
        numberOf_[unknown] = column++;
    }
    for (const Work& step : loop.steps) {
        const auto& assignment = std::get<Assignment>(step);
        numberOf_[assignment.variable] = column++;
        rows.push_back({assignment.value, assignment.equation});
    }
    rows.insert(rows.end(), loop.residuals.begin(), loop.residuals.end());

    const auto hasUnknown = [&](const std::vector<VariableId>& variables) {
        return std::any_of(variables.begin(), variables.end(), [&](VariableId id) { return numberOf_.contains(id); });
    };
    std::vector<MatrixEntry> entries;
    std::vector<ExpressionId> values;
    bool hasConditions = false;
    try {
        for (int row = 0; row < std::ssize(rows); ++row) {
            for (const flat::Partial& partial : gradientIn(rows[row].value)) {
                entries.push_back({row, numberOf_[dae_.pool().variableOf(partial.leaf)], partial.value});
                values.push_back(partial.value);
            }
            hasConditions =
                hasConditions || hasUnknown(incidence_.conditionalIn(schedule.equations[rows[row].equation]));
        }
    } catch (const flat::NotDifferentiable&) {
        return;
    }
    loop.partials = std::move(entries);
    loop.isLinear = !hasConditions && !hasUnknown(incidence_.variablesIn(values));
    loop.hasConstantMatrix = loop.isLinear && std::all_of(values.begin(), values.end(),
                                                          [&](ExpressionId id) { return constants_.contains(id); });
}

} // namespace weir::analysis
