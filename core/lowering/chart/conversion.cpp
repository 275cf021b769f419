#include "core/lowering/chart/conversion.h"

#include "core/base/diagnostic.h"

#include <algorithm>
#include <array>

namespace weir::lowering::chart {
namespace {

using namespace model;

constexpr std::array<std::string_view, 4> typeNames{"Boolean", "Integer", "Real", "String"};

ExpressionPtr toBoolean(const Value& number) {
    const SourceRange range = number.expression->range;
    if (const auto* const literal = number.expression->as<IntegerLiteral>()) {
        return makeExpression(BooleanLiteral{literal->value == 1}, range);
    }
    const ExpressionPtr whole =
        number.type == ValueType::Real ? call("integer", {number.expression}, range) : number.expression;
    return binary(BinaryOperator::Equal, whole, integer(1), range);
}

ExpressionPtr toNumber(const Value& value) {
    return value.type == ValueType::Boolean ? choice(value.expression, integer(1), integer(0), value.expression->range)
                                            : value.expression;
}

ExpressionPtr toString(const Value& value) {
    Call result{.function = {.parts = {{.name = nameOf(ValueType::String)}}}, .arguments = {toNumber(value)}};
    if (value.type == ValueType::Real) {
        result.namedArguments.push_back({Name("significantDigits"), integer(15)});
    }
    return makeExpression(std::move(result), value.expression->range);
}

} // namespace

Name nameOf(ValueType type) {
    return Name(typeNames[static_cast<std::size_t>(type)]);
}

std::optional<ValueType> typeNamed(std::string_view name) {
    const auto* const found = std::find(typeNames.begin(), typeNames.end(), name);
    return found == typeNames.end() ? std::nullopt : std::optional(static_cast<ValueType>(found - typeNames.begin()));
}

ExpressionPtr convert(const Value& value, ValueType wanted) {
    const SourceRange range = value.expression->range;
    if (value.type == wanted) {
        return value.expression;
    }
    if (value.type == ValueType::String) {
        throw Error(range, wanted == ValueType::Boolean ? "this is a string, and a condition is needed here"
                                                        : "this is a string, and a number is needed here");
    }
    if (wanted == ValueType::Boolean) {
        return toBoolean(value);
    }
    if (wanted == ValueType::String) {
        return toString(value);
    }
    if (value.type == ValueType::Real) {
        return call("integer", {call("div", {value.expression, integer(1)}, range)}, range);
    }
    return toNumber(value);
}

ExpressionPtr zeroOf(ValueType type) {
    return type == ValueType::Boolean ? boolean(false) : type == ValueType::String ? text("") : integer(0);
}

ExpressionPtr equality(const Value& left, const Value& right, SourceRange range) {
    const ValueType type = std::max(left.type, right.type);
    if (type != ValueType::Real) {
        return binary(BinaryOperator::Equal, convert(left, type), convert(right, type), range);
    }
    const ExpressionPtr difference = binary(BinaryOperator::Subtract, convert(left, type), convert(right, type), range);
    return binary(BinaryOperator::LessEqual, call("abs", {difference}, range), integer(0), range);
}

} // namespace weir::lowering::chart
