#include "core/analysis/isolation.h"

#include <algorithm>

namespace weir::analysis {
namespace {

/// Whether some branch of a coefficient is a plain zero.
bool mayBeSwitchedOff(const flat::ExpressionPool& pool, ExpressionId coefficient) {
    std::vector<ExpressionId> pending{coefficient};
    constexpr int mostLookedAt = 100;
    for (int count = 0; count < mostLookedAt && !pending.empty(); ++count) {
        const ExpressionId id = pending.back();
        pending.pop_back();
        const Op op = pool.op(id);
        if (pool.numberOf(id) == 0.0) {
            return true;
        }
        if (op == Op::If || op == Op::Negate || op == Op::Multiply) {
            const std::span<const ExpressionId> factors = pool.operands(id).subspan(op == Op::If ? 1 : 0);
            pending.insert(pending.end(), factors.begin(), factors.end());
        }
    }
    return false;
}

} // namespace

Isolation::Isolation(Dae& dae, flat::ChainRule& rule)
    : dae_(dae), rule_(rule), incidence_(dae), withoutLeaf_(dae.pool(), [this](ExpressionId id, flat::Rewriter&) {
          return id == leaf_ ? dae_.pool().number(0) : ExpressionId();
      }) {}

bool Isolation::mentions(ExpressionId expression, VariableId variable) {
    if (dae_.pool().op(expression) == Op::Variable) {
        return dae_.pool().variableOf(expression) == variable;
    }
    const std::vector<VariableId> found = incidence_.variablesIn(expression);
    return std::find(found.begin(), found.end(), variable) != found.end();
}

/// Undoes the operations around a variable that appears once, in `side`.
ExpressionId Isolation::invert(ExpressionId side, ExpressionId other, VariableId variable) {
    flat::ExpressionPool& pool = dae_.pool();
    constexpr int mostOperations = 8;
    for (int count = 0; count < mostOperations && !mentions(other, variable); ++count) {
        const Op op = pool.op(side);
        const std::span<const ExpressionId> operands = pool.operands(side);
        if (op == Op::Variable) {
            return pool.variableOf(side) == variable ? other : ExpressionId();
        }
        if (op == Op::Not || op == Op::Negate) {
            other = pool.make(op, {other});
            side = operands[0];
        } else if (op == Op::Multiply && dae_.model.variables[variable].type == Type::Real) {
            const ExpressionId leaf = dae_.reference(variable);
            const ExpressionId factor = operands[operands[0] == leaf ? 1 : 0];
            const bool isPlain = count == 0 && (operands[0] == leaf || operands[1] == leaf) &&
                                 !mentions(factor, variable) && !mayBeSwitchedOff(pool, factor);
            return isPlain ? pool.make(Op::Divide, {other, factor}) : ExpressionId();
        } else if (op != Op::Add && op != Op::Subtract) {
            break;
        } else if (mentions(operands[0], variable)) {
            other = pool.make(op == Op::Add ? Op::Subtract : Op::Add, {other, operands[1]});
            side = operands[0];
        } else {
            other = op == Op::Add ? pool.make(Op::Subtract, {other, operands[0]})
                                  : pool.make(Op::Subtract, {operands[0], other});
            side = operands[1];
        }
    }
    return {};
}

ExpressionId Isolation::solve(const flat::Equation& equation, VariableId variable) {
    const bool isLeft = mentions(equation.left, variable);
    if (const ExpressionId value = isLeft ? invert(equation.left, equation.right, variable)
                                          : invert(equation.right, equation.left, variable)) {
        return value;
    }
    const std::vector<VariableId> conditional = incidence_.conditionalIn(equation);
    if (dae_.model.variables[variable].type != Type::Real ||
        std::find(conditional.begin(), conditional.end(), variable) != conditional.end()) {
        return {};
    }
    const ExpressionId leaf = dae_.reference(variable);
    const ExpressionId residual = dae_.residualOf(equation);
    try {
        const std::vector<flat::Partial> gradient =
            flat::gradientOf(rule_, residual, [&](ExpressionId id) { return id == leaf; });
        if (gradient.empty() || mentions(gradient.front().value, variable) ||
            mayBeSwitchedOff(dae_.pool(), gradient.front().value)) {
            return {};
        }
        return rootOf(residual, leaf, gradient.front().value);
    } catch (const flat::NotDifferentiable&) {
        return {};
    }
}

ExpressionId Isolation::rootOf(ExpressionId residual, ExpressionId leaf, ExpressionId coefficient) {
    flat::ExpressionPool& pool = dae_.pool();
    leaf_ = leaf;
    withoutLeaf_.forget();
    const ExpressionId rest = withoutLeaf_(residual);
    if (pool.op(coefficient) == Op::Negate) {
        return pool.make(Op::Divide, {rest, pool.operand(coefficient, 0)});
    }
    return pool.make(Op::Divide, {pool.make(Op::Negate, {rest}), coefficient});
}

} // namespace weir::analysis
