#include "core/flatten/values/algebra.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdio>

namespace weir::flatten {

ExpressionId Algebra::expressionOf(const Value& leaf) {
    if (leaf.expression) {
        return leaf.expression;
    }
    return leaf.type.is(TypeKind::String) ? pool_.text(textOf(leaf)) : pool_.number(leaf.number, flatType(leaf.type));
}

std::vector<ExpressionId> Algebra::expressionsOf(const Value& value) {
    std::vector<ExpressionId> expressions;
    forEachLeaf(value, [&](const Value& leaf) { expressions.push_back(expressionOf(leaf)); });
    return expressions;
}

Value Algebra::leafOf(ExpressionId expression, Type type, Variability variability) {
    if (const auto number = pool_.numberOf(expression)) {
        return Value::known(type, *number, variability);
    }
    if (pool_.op(expression) == Op::Text) {
        return Value::known(type, natives_.handleOf(pool_.textOf(expression)), variability);
    }
    return Value::symbolic(type, expression, variability);
}

Value Algebra::apply(Op op, Type type, const Value& operand) {
    if (operand.isKnownLeaf()) {
        const auto result = flat::applyOperation(op, operand.number);
        if (result && std::isfinite(*result)) {
            return Value::known(type, *result, operand.variability);
        }
    }
    return make(op, type, std::span(&operand, 1));
}

Value Algebra::apply(Op op, Type type, const Value& left, const Value& right) {
    if (left.isKnownLeaf() && right.isKnownLeaf()) {
        const Variability variability = std::max(left.variability, right.variability);
        const auto result = flat::applyOperation(op, left.number, right.number);
        if (result && std::isfinite(*result)) {
            return Value::known(type, *result, variability);
        }
        if (const auto text = applyToTexts(op, left, right)) {
            return Value::known(type, text->number, variability);
        }
    }
    return make(op, type, std::array{left, right});
}

std::optional<Value> Algebra::applyToTexts(Op op, const Value& left, const Value& right) {
    switch (op) {
    case Op::Concatenate: return text(textOf(left) + textOf(right));
    case Op::CompareText: return Value::integer(std::clamp(textOf(left).compare(textOf(right)), -1, 1));
    case Op::Format: {
        // Whoever makes a Format has checked that the pattern holds one conversion for a double.
        const char* pattern = textOf(right).c_str();
        std::string digits(static_cast<std::size_t>(std::max(0, std::snprintf(nullptr, 0, pattern, left.number))), ' ');
        std::snprintf(digits.data(), digits.size() + 1, pattern, left.number);
        return text(digits);
    }
    default: return std::nullopt;
    }
}

Value Algebra::choose(const Value& condition, const Value& then, const Value& otherwise) {
    if (condition.isKnownLeaf()) {
        return atLeast(condition.number != 0 ? then : otherwise, condition.variability);
    }
    if (then.isLeaf()) {
        return make(Op::If, then.type, std::array{condition, then, otherwise});
    }
    std::vector<Value> parts;
    for (std::size_t index = 0; index < then.parts().size(); ++index) {
        parts.push_back(choose(condition, then.parts()[index], otherwise.parts()[index]));
    }
    return then.withParts(std::move(parts));
}

Value Algebra::select(const Value& index, std::span<const Value> choices) {
    const Value& first = choices.front();
    if (first.isLeaf()) {
        std::vector<Value> operands{index};
        operands.insert(operands.end(), choices.begin(), choices.end());
        return make(Op::Select, first.type, operands);
    }
    std::vector<Value> parts;
    for (std::size_t position = 0; position < first.parts().size(); ++position) {
        std::vector<Value> column;
        for (const Value& choice : choices) {
            column.push_back(choice.parts()[position]);
        }
        parts.push_back(select(index, column));
    }
    return first.withParts(std::move(parts));
}

Value Algebra::make(Op op, Type type, std::span<const Value> operands) {
    ++operationCount_;
    std::array<ExpressionId, 3> few;
    std::vector<ExpressionId> many(operands.size() > few.size() ? operands.size() : 0);
    const std::span<ExpressionId> expressions = many.empty() ? std::span(few).first(operands.size()) : std::span(many);
    Variability variability = Variability::Constant;
    for (std::size_t index = 0; index < operands.size(); ++index) {
        expressions[index] = expressionOf(operands[index]);
        variability = std::max(variability, operands[index].variability);
    }
    return leafOf(pool_.make(op, expressions), type, variability);
}

} // namespace weir::flatten
