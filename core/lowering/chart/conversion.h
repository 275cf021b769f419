// The four types of the chart language, and how its values convert to what their context asks for.
#pragma once

#include "core/lowering/chart/construction.h"

namespace weir::lowering::chart {

/// Each holds every value of those before it.
enum class ValueType { Boolean, Integer, Real, String };

/// As Modelica spells it.
Name nameOf(ValueType type);
std::optional<ValueType> typeNamed(std::string_view name);

/// A Modelica expression and its type.
struct Value {
    ExpressionPtr expression;
    ValueType type = ValueType::Real;
};

/// A number is true only if it truncates to 1. Throws an `Error` for a string, which converts to nothing else.
ExpressionPtr convert(const Value& value, ValueType wanted);

/// What a variable holds when nothing else is said.
ExpressionPtr zeroOf(ValueType type);

/// Modelica has `==` on Real only in functions, so this compares the difference.
ExpressionPtr equality(const Value& left, const Value& right, SourceRange range);

} // namespace weir::lowering::chart
