#include "core/analysis/evaluation.h"

#include "core/base/limits.h"
#include "core/base/overloaded.h"

#include <algorithm>
#include <cmath>

namespace weir::analysis {
namespace {

constexpr double unknown = std::numeric_limits<double>::quiet_NaN();
constexpr std::size_t stepBudget = 2'000'000;

} // namespace

Evaluator::Evaluator(const flat::Model& model, const IndexedVector<VariableId, double>& values, double time)
    : model_(model), pool_(model.expressions), values_(values), time_(time) {}

double Evaluator::valueOf(ExpressionId id, Frame& frame) {
    if (pool_.operands(id).empty()) {
        return compute(id, frame);
    }
    if (const auto known = frame.values.find(id); known != frame.values.end()) {
        return known->second;
    }
    steps_ += depth_ > 0 ? 1 : 0;
    const double value = compute(id, frame);
    return frame.values[id] = std::isfinite(value) ? value : unknown;
}

double Evaluator::compute(ExpressionId id, Frame& frame) {
    const Op op = pool_.op(id);
    const std::span<const ExpressionId> operands = pool_.operands(id);
    switch (op) {
    case Op::Number: return *pool_.numberOf(id);
    case Op::Variable: return values_[pool_.variableOf(id)];
    case Op::Local: return depth_ > 0 ? frame.locals[pool_.localOf(id)] : unknown;
    case Op::Time: return time_;
    case Op::Event:
    case Op::Homotopy:
    case Op::WithDerivative:
    case Op::Attempt: return valueOf(operands[0], frame);
    case Op::Select: {
        const ExpressionId choice = chosen(id, frame);
        return choice ? valueOf(choice, frame) : unknown;
    }
    case Op::Result: {
        if (!frame.calls.contains(operands[0])) {
            std::vector<double> results = call(operands[0], frame);
            frame.calls[operands[0]] = std::move(results);
        }
        const std::vector<double>& results = frame.calls[operands[0]];
        return results.empty() ? unknown : results[pool_.outputOf(id)];
    }
    default: break;
    }
    const double first = operands.empty() ? unknown : valueOf(operands.front(), frame);
    if (std::isnan(first)) {
        return unknown;
    }
    if (op == Op::If) {
        return valueOf(operands[first != 0 ? 1 : 2], frame);
    }
    if ((op == Op::And && first == 0) || (op == Op::Or && first != 0)) {
        return first;
    }
    const double second = valueOf(operands.back(), frame);
    return std::isnan(second) ? unknown : flat::applyOperation(op, first, second).value_or(unknown);
}

ExpressionId Evaluator::chosen(ExpressionId select, Frame& frame) {
    const std::span<const ExpressionId> operands = pool_.operands(select);
    const double index = valueOf(operands[0], frame);
    const bool isInside = index >= 1 && index < static_cast<double>(operands.size());
    return isInside ? operands[static_cast<std::size_t>(index)] : ExpressionId();
}

std::vector<double> Evaluator::call(ExpressionId id, Frame& caller) {
    const flat::Function& function = model_.functions[pool_.functionOf(id)];
    if (function.isImpure || depth_ >= limits::callDepth || ++steps_ > stepBudget) {
        return {};
    }
    Frame frame{.locals = IndexedVector<flat::LocalId, double>(function.locals.size(), 0)};
    for (std::size_t index = 0; index < function.inputs.size(); ++index) {
        frame.locals[function.inputs[index]] = valueOf(pool_.operand(id, index), caller);
    }
    ++depth_;
    const Flow flow = run(function.body, frame);
    --depth_;
    std::vector<double> results;
    if (flow != Flow::Fail) {
        for (const flat::LocalId output : function.outputs) {
            results.push_back(frame.locals[output]);
        }
    }
    return results;
}

Evaluator::Flow Evaluator::run(const flat::Statements& statements, Frame& frame) {
    for (const flat::Statement& statement : statements) {
        if (const Flow flow = run(statement, frame); flow != Flow::Next) {
            return flow;
        }
    }
    return Flow::Next;
}

Evaluator::Flow Evaluator::run(const flat::Statement& statement, Frame& frame) {
    return std::visit(
        Overloaded{
            [&](const flat::Assign& assignment) { return assign(assignment, frame); },
            [&](const flat::Branch& branch) {
                const double test = valueOf(branch.condition, frame);
                return std::isnan(test) ? Flow::Fail : run(test != 0 ? branch.then : branch.otherwise, frame);
            },
            [&](const flat::Loop& loop) { return repeat(loop, frame); }, [](const flat::Break&) { return Flow::Break; },
            [](const flat::Return&) { return Flow::Return; },
            [&](const flat::Assert& check) { return valueOf(check.condition, frame) == 1 ? Flow::Next : Flow::Fail; },
            [](const auto&) { return Flow::Fail; }},
        statement.node);
}

Evaluator::Flow Evaluator::assign(const flat::Assign& assignment, Frame& frame) {
    std::vector<std::pair<flat::LocalId, double>> changes;
    for (std::size_t index = 0; index < assignment.targets.size(); ++index) {
        ExpressionId target = assignment.targets[index];
        while (target && pool_.op(target) == Op::Select) {
            target = chosen(target, frame);
        }
        if (!target) {
            return Flow::Fail;
        }
        changes.emplace_back(pool_.localOf(target), valueOf(assignment.values[index], frame));
    }
    for (const auto& [local, value] : changes) {
        frame.locals[local] = value;
    }
    frame.values.clear();
    frame.calls.clear();
    return Flow::Next;
}

Evaluator::Flow Evaluator::repeat(const flat::Loop& loop, Frame& frame) {
    while (++steps_ <= stepBudget) {
        const double test = valueOf(loop.condition, frame);
        if (test != 1) {
            return test == 0 ? Flow::Next : Flow::Fail;
        }
        if (const Flow flow = run(loop.body, frame); flow != Flow::Next) {
            return flow == Flow::Break ? Flow::Next : flow;
        }
    }
    return Flow::Fail;
}

Constants::Constants(const Dae& dae) : dae_(dae), evaluate_(dae.model, dae.values, unknown) {}

bool Constants::contains(ExpressionId id) {
    const flat::ExpressionPool& pool = dae_.pool();
    switch (pool.op(id)) {
    case Op::Number: return true;
    case Op::Variable: return dae_.facts[pool.variableOf(id)].source == Source::Parameter;
    case Op::Local:
    case Op::Time:
    case Op::Initial:
    case Op::Terminal:
    case Op::Der:
    case Op::Pre:
    case Op::Sample:
    case Op::Delay:
    case Op::Homotopy: return false;
    default: break;
    }
    const auto operands = flat::valueOperands(pool, id);
    // Most are told by a variable right beneath them, and need no place in the table.
    if (operands.size() <= 2 && std::any_of(operands.begin(), operands.end(), [&](ExpressionId operand) {
            return pool.op(operand) == Op::Variable && !contains(operand);
        })) {
        return false;
    }
    if (const bool* known = isConstant_.find(id)) {
        return *known;
    }
    const bool isImpure = pool.op(id) == Op::Call && dae_.model.functions[pool.functionOf(id)].isImpure;
    return isConstant_.set(id, !isImpure && std::all_of(operands.begin(), operands.end(),
                                                        [&](ExpressionId operand) { return contains(operand); }));
}

std::optional<double> Constants::valueOf(ExpressionId id) {
    const double value = contains(id) ? evaluate_(id) : unknown;
    return std::isnan(value) ? std::nullopt : std::optional(value);
}

bool Constants::isSafe(ExpressionId id) {
    if (const bool* known = isSafe_.find(id)) {
        return *known;
    }
    const flat::ExpressionPool& pool = dae_.pool();
    const auto operands = flat::valueOperands(pool, id);
    const auto operandsAreSafe = [&] {
        return std::all_of(operands.begin(), operands.end(), [&](ExpressionId operand) { return isSafe(operand); });
    };
    switch (pool.op(id)) {
    case Op::Attempt: return true;
    case Op::Divide: return isSafe_.set(id, valueOf(operands[1]).value_or(0) != 0 && operandsAreSafe());
    case Op::Power: return isSafe_.set(id, valueOf(id) || (pool.numberOf(operands[1]) == 2.0 && operandsAreSafe()));
    case Op::Sqrt:
    case Op::Asin:
    case Op::Acos:
    case Op::Sinh:
    case Op::Cosh:
    case Op::Exp:
    case Op::Log:
    case Op::Log10:
    case Op::Select:
    case Op::Result: return isSafe_.set(id, valueOf(id).has_value());
    case Op::Call: return false;
    default: return isSafe_.set(id, operandsAreSafe());
    }
}

} // namespace weir::analysis
