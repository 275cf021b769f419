#include "core/flatten/equations/final_checks.h"

#include <unordered_set>

namespace weir::flatten {
namespace {

/// What an expression is computed from: its operands or, of a parameter, its value.
std::span<const ExpressionId> ingredients(const flat::Model& model, ExpressionId expression) {
    if (model.expressions.op(expression) != Op::Variable) {
        return model.expressions.operands(expression);
    }
    const ExpressionId& value = model.variables[model.expressions.variableOf(expression)].value;
    return {&value, value ? 1U : 0U};
}

struct Visit {
    ExpressionId expression;
    std::size_t next = 0;
};

void reportCycle(Translation& translation, const std::vector<Visit>& path, ExpressionId again) {
    const flat::Model& model = translation.model;
    std::vector<const flat::Variable*> cycle;
    bool isInCycle = false;
    for (const Visit& visit : path) {
        isInCycle = isInCycle || visit.expression == again;
        if (isInCycle && model.expressions.op(visit.expression) == Op::Variable) {
            cycle.push_back(&model.variables[model.expressions.variableOf(visit.expression)]);
        }
    }
    constexpr std::size_t mostNamed = 8;
    std::string through;
    for (std::size_t index = 1; index < std::min(cycle.size(), mostNamed); ++index) {
        through += fmt::format("{}'{}'", index == 1 ? ", through " : ", ", cycle[index]->name);
    }
    translation.diagnostics.add({Severity::Invalid,
                                 fmt::format("the value of '{}' depends on itself{}", cycle.front()->name, through),
                                 cycle.front()->range,
                                 {},
                                 {model.instances[cycle.front()->owner].path}});
}

/// A continuous variable that the expression follows between events; `time` counts as one.
std::optional<std::string> continuousCause(const flat::Model& model, ExpressionId expression,
                                           std::unordered_set<ExpressionId>& seen) {
    const flat::ExpressionPool& pool = model.expressions;
    std::vector<ExpressionId> pending{expression};
    while (!pending.empty()) {
        const ExpressionId next = pending.back();
        pending.pop_back();
        const Op op = pool.op(next);
        if (op == Op::Event || op == Op::Pre || op == Op::Delay || !seen.insert(next).second) {
            continue;
        }
        if (op == Op::Time) {
            return "time";
        }
        if (op == Op::Variable && model.variables[pool.variableOf(next)].variability == Variability::Continuous) {
            return model.variables[pool.variableOf(next)].name;
        }
        pending.insert(pending.end(), pool.operands(next).begin(), pool.operands(next).end());
    }
    return std::nullopt;
}

} // namespace

void checkParameterCycles(Translation& translation) {
    flat::Model& model = translation.model;
    enum class State : std::uint8_t { New, Open, Done };
    IndexedVector<ExpressionId, State> states(model.expressions.size(), State::New);
    std::vector<Visit> path;
    for (const flat::Variable& variable : model.variables) {
        if (variable.value && states[variable.value] == State::New) {
            states[variable.value] = State::Open;
            path.push_back({variable.value});
        }
        while (!path.empty()) {
            const auto parts = ingredients(model, path.back().expression);
            if (path.back().next == parts.size()) {
                states[path.back().expression] = State::Done;
                path.pop_back();
                continue;
            }
            const ExpressionId part = parts[path.back().next++];
            if (states[part] == State::Open) {
                reportCycle(translation, path, part);
                return;
            }
            if (states[part] == State::New) {
                states[part] = State::Open;
                path.push_back({part});
            }
        }
    }
}

void checkDiscreteness(Translation& translation) {
    const flat::Model& model = translation.model;
    std::unordered_set<ExpressionId> seen;
    for (const DiscretenessCheck& check : translation.discretenessChecks) {
        if (const auto cause = continuousCause(model, check.expression, seen)) {
            translation.diagnostics.error(
                check.range, fmt::format("{}, but this follows '{}' between them", check.complaint, *cause));
        }
    }
    const std::unordered_set<flat::VariableId> assignedInWhen(translation.assignedInWhen.begin(),
                                                              translation.assignedInWhen.end());
    for (const flat::VariableId id : model.variables.ids()) {
        const Member* member = translation.tree.memberOfVariable[id];
        const flat::Variable& variable = model.variables[id];
        if (member != nullptr && variable.type == flat::Type::Real && variable.variability == Variability::Discrete &&
            member->prefixes.variability == Variability::Discrete &&
            member->prefixes.causality != model::Causality::Input && !assignedInWhen.contains(id)) {
            translation.diagnostics.error(
                variable.range,
                fmt::format("'{}' is a discrete Real, so a when must give it its values", member->name()));
        }
    }
}

} // namespace weir::flatten
