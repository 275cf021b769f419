// Giving a value to a variable of a function, or of the model.
#pragma once

#include "core/flatten/expressions/environment.h"
#include "core/flatten/statements/emitter.h"

namespace weir::flatten {

/// The body of a function cannot be run as it stands, and must be turned into statements.
struct NotInlinable {};

/// Without an emitter only the activation changes. With one, the assignment is written too.
void assign(const Site& site, Emitter* emitter, const model::Expression& target, const Value& value);

/// The variables that the leaves of a target may stand for. Fails if one is anything else.
std::vector<flat::VariableId> variablesAssigned(const Site& site, const Value& target);

} // namespace weir::flatten
