// Writes a formula in MDL's own spelling.
#pragma once

#include "core/model/expression.h"

namespace weir::notation::mdl {

/// Throws an `Error` for what MDL cannot say, such as a string or a name with a space in it.
std::string formulaText(const model::Expression& formula);

/// A letter, and then letters, digits and underscores.
bool isSlotName(std::string_view name);

/// The nearest name that a slot can have.
std::string asSlotName(std::string_view name);

} // namespace weir::notation::mdl
