// Writes an expression in Modelica's syntax.
#pragma once

#include "core/model/expression.h"

#include <optional>

namespace weir::model {

/// On one line, with only the brackets that it needs. Reading it gives the same expression.
std::string textOf(const Expression& expression);

/// The shortest text that reads back as the same number.
std::string numberText(double value);

/// The value of a number as written, with or without a sign. Nothing for any other expression.
std::optional<double> literalNumber(const Expression& expression);

/// In double quotes, with escapes.
std::string stringText(std::string_view value);

/// The names joined by dots, each in single quotes if it needs them.
std::string nameText(std::span<const Name> path);

} // namespace weir::model
