// Expressions, equations and their origins as text for messages.
#pragma once

#include "core/flat/model.h"

namespace weir::flat {

/// In Modelica's syntax. Text past a few lines is cut short with "...".
std::string print(const Model& model, ExpressionId expression);
std::string print(const Model& model, const Equation& equation);

/// Such as "the equation 'balance' of tank1" or "a link in plant".
std::string describe(const Model& model, const Origin& origin);

/// The path of the nearest module that is or holds the instance. Empty for the model itself.
std::string componentOf(const Model& model, InstanceId instance);

/// The names joined by commas and "and". Of a long list, the first few and the number of the others.
std::string listed(std::span<const std::string> names);
std::string listed(const Model& model, std::span<const VariableId> variables);

/// "1 equation", "2 equations".
std::string counted(std::size_t count, std::string_view noun);

} // namespace weir::flat
