// Arithmetic, relations and logic on scalars and arrays (Modelica 3.6, sections 3.4, 3.5 and 10.6).
#pragma once

#include "core/flatten/expressions/environment.h"

namespace weir::flatten {

Value applyUnary(const Site& site, model::UnaryOperator op, const Value& operand);
Value applyBinary(const Site& site, model::BinaryOperator op, const Value& left, const Value& right);

/// Combines the values in pairs, so that a long sum stays shallow. There must be at least one.
Value reduce(std::span<const Value> values, const std::function<Value(const Value&, const Value&)>& combine);

/// The zero of `type` if there are no terms.
Value sumOf(const Site& site, std::span<const Value> terms, Type type);

/// A relation or a rounding, made to raise events where its surroundings call for that.
Value withEvents(const Site& site, const Value& leaf);

/// As written, such as `<=`.
std::string_view spelling(model::BinaryOperator op);

} // namespace weir::flatten
