#include "core/flat/folding.h"

#include <algorithm>
#include <cmath>

namespace weir::flat {
namespace {

Type commonType(const ExpressionPool& pool, std::span<const ExpressionId> operands) {
    const Type first = pool.type(operands.front());
    const bool alike =
        std::all_of(operands.begin(), operands.end(), [&](ExpressionId id) { return pool.type(id) == first; });
    return alike ? first : Type::Real;
}

ExpressionId foldNumbers(ExpressionPool& pool, Op op, Type type, std::span<const ExpressionId> operands) {
    if (operands.empty() || operands.size() > 2) {
        return {};
    }
    const auto first = pool.numberOf(operands.front());
    const auto second = pool.numberOf(operands.back());
    const auto value = first && second ? applyOperation(op, *first, *second) : std::nullopt;
    return value && std::isfinite(*value) ? pool.number(*value, type) : ExpressionId();
}

ExpressionId foldSum(ExpressionPool& pool, Op op, Type type, ExpressionId left, ExpressionId right) {
    if (pool.numberOf(right) == 0.0) {
        return left;
    }
    if (pool.numberOf(left) == 0.0) {
        return op == Op::Add ? right : pool.make(Op::Negate, {right});
    }
    if (pool.op(right) == Op::Negate) {
        return pool.make(op == Op::Add ? Op::Subtract : Op::Add, {left, pool.operand(right, 0)});
    }
    return op == Op::Subtract && left == right ? pool.number(0, type) : ExpressionId();
}

ExpressionId foldProduct(ExpressionPool& pool, Type type, ExpressionId left, ExpressionId right) {
    for (const auto& [factor, other] : {std::pair(left, right), std::pair(right, left)}) {
        const auto value = pool.numberOf(factor);
        if (value == 0.0) {
            return pool.number(0, type);
        }
        if (value == 1.0) {
            return other;
        }
        if (value == -1.0) {
            return pool.make(Op::Negate, {other});
        }
    }
    return {};
}

ExpressionId foldQuotient(ExpressionPool& pool, ExpressionId left, ExpressionId right) {
    if (pool.numberOf(right) == 1.0 || (pool.numberOf(left) == 0.0 && pool.numberOf(right) != 0.0)) {
        return left;
    }
    return pool.numberOf(right) == -1.0 ? pool.make(Op::Negate, {left}) : ExpressionId();
}

ExpressionId foldLogic(const ExpressionPool& pool, Op op, ExpressionId left, ExpressionId right) {
    const double neutral = op == Op::And ? 1 : 0;
    if (const auto value = pool.numberOf(left)) {
        return *value == neutral ? right : left;
    }
    if (const auto value = pool.numberOf(right)) {
        return *value == neutral ? left : right;
    }
    return left == right ? left : ExpressionId();
}

ExpressionId foldChoice(const ExpressionPool& pool, Op op, std::span<const ExpressionId> operands) {
    const auto chooser = pool.numberOf(operands[0]);
    if (op == Op::Select) {
        const bool inside = chooser && *chooser >= 1 && *chooser < static_cast<double>(operands.size());
        return inside ? operands[static_cast<std::size_t>(*chooser)] : ExpressionId();
    }
    if (chooser) {
        return operands[*chooser != 0 ? 1 : 2];
    }
    return operands[1] == operands[2] ? operands[1] : ExpressionId();
}

bool raisesEvents(Op op) {
    return (op >= Op::Less && op <= Op::GreaterEqual) || op == Op::Floor || op == Op::Ceil || op == Op::Truncate;
}

} // namespace

std::optional<double> applyOperation(Op op, double first, double second) {
    switch (op) {
    case Op::Negate: return -first;
    case Op::Add: return first + second;
    case Op::Subtract: return first - second;
    case Op::Multiply: return first * second;
    case Op::Divide: return first / second;
    case Op::Power: return std::pow(first, second);
    case Op::Abs: return std::abs(first);
    case Op::Sign: return static_cast<int>(first > 0) - static_cast<int>(first < 0);
    case Op::Sqrt: return std::sqrt(first);
    case Op::Sin: return std::sin(first);
    case Op::Cos: return std::cos(first);
    case Op::Tan: return std::tan(first);
    case Op::Asin: return std::asin(first);
    case Op::Acos: return std::acos(first);
    case Op::Atan: return std::atan(first);
    case Op::Atan2: return std::atan2(first, second);
    case Op::Sinh: return std::sinh(first);
    case Op::Cosh: return std::cosh(first);
    case Op::Tanh: return std::tanh(first);
    case Op::Exp: return std::exp(first);
    case Op::Log: return std::log(first);
    case Op::Log10: return std::log10(first);
    case Op::Floor: return std::floor(first);
    case Op::Ceil: return std::ceil(first);
    case Op::Truncate: return std::trunc(first);
    case Op::Min: return std::min(first, second);
    case Op::Max: return std::max(first, second);
    case Op::Not: return first == 0;
    case Op::And: return first != 0 && second != 0;
    case Op::Or: return first != 0 || second != 0;
    case Op::Less: return first < second;
    case Op::LessEqual: return first <= second;
    case Op::Greater: return first > second;
    case Op::GreaterEqual: return first >= second;
    case Op::Equal: return first == second;
    case Op::NotEqual: return first != second;
    default: return std::nullopt;
    }
}

Type resultType(const ExpressionPool& pool, Op op, std::span<const ExpressionId> operands) {
    if (op >= Op::Not && op <= Op::NotEqual) {
        return Type::Boolean;
    }
    switch (op) {
    case Op::Initial:
    case Op::Terminal:
    case Op::Sample: return Type::Boolean;
    case Op::Sign:
    case Op::Floor:
    case Op::Ceil:
    case Op::Truncate:
    case Op::CompareText: return Type::Integer;
    case Op::Concatenate:
    case Op::Format: return Type::String;
    case Op::Pre:
    case Op::Event:
    case Op::Delay:
    case Op::Attempt:
    case Op::WithDerivative: return pool.type(operands.front());
    case Op::Negate:
    case Op::Add:
    case Op::Subtract:
    case Op::Multiply:
    case Op::Abs:
    case Op::Min:
    case Op::Max: return commonType(pool, operands);
    case Op::If:
    case Op::Select: return commonType(pool, operands.subspan(1));
    default: return Type::Real;
    }
}

ExpressionId fold(ExpressionPool& pool, Op op, Type type, std::span<const ExpressionId> operands) {
    if (const ExpressionId value = foldNumbers(pool, op, type, operands)) {
        return value;
    }
    switch (op) {
    case Op::Negate:
    case Op::Not: return pool.op(operands[0]) == op ? pool.operand(operands[0], 0) : ExpressionId();
    case Op::Add:
    case Op::Subtract: return foldSum(pool, op, type, operands[0], operands[1]);
    case Op::Multiply: return foldProduct(pool, type, operands[0], operands[1]);
    case Op::Divide: return foldQuotient(pool, operands[0], operands[1]);
    case Op::Power:
        if (pool.numberOf(operands[1]) == 0.0) {
            return pool.number(1);
        }
        return pool.numberOf(operands[1]) == 1.0 ? operands[0] : ExpressionId();
    case Op::And:
    case Op::Or: return foldLogic(pool, op, operands[0], operands[1]);
    case Op::If:
    case Op::Select: return foldChoice(pool, op, operands);
    case Op::Der: return pool.numberOf(operands[0]) ? pool.number(0) : ExpressionId();
    case Op::Attempt: return pool.operands(operands[0]).empty() ? operands[0] : ExpressionId();
    case Op::Pre: return pool.numberOf(operands[0]) ? operands[0] : ExpressionId();
    case Op::Event: return raisesEvents(pool.op(operands[0])) ? ExpressionId() : operands[0];
    case Op::Homotopy: return operands[0] == operands[1] ? operands[0] : ExpressionId();
    default: return {};
    }
}

} // namespace weir::flat
