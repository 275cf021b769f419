// The operators and constructors of operator records (Modelica 3.6, chapter 14).
#pragma once

#include "core/flatten/expressions/environment.h"
#include "core/flatten/functions/signature.h"

namespace weir::flatten {

/// Whether an operand may be turned into a record by one of that record's constructors.
enum class Construction { None, Implicit };

/// Nothing if no function of the operator fits the operands.
std::optional<Value> applyOverloaded(const Site& site, std::string_view spelling, std::span<const Value> operands,
                                     Construction construction);

/// Nothing if the record has no overloaded constructor that fits.
std::optional<Value> applyConstructor(const Site& site, Type record, const Arguments& arguments);

Value overloadedString(const Site& site, const Arguments& arguments);

/// The record's `'0'`.
Value zeroOf(const Site& site, Type record);

bool hasOperator(Translation& translation, Type record, std::string_view spelling);

} // namespace weir::flatten
