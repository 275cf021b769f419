// Reads the formulas of MDL in all their spellings, Modelica's among them. `diff` becomes `der`, `sum<...>` a
// reduction, and `cond` a conditional. Each function takes the whole of its text, and throws an `Error` at a fault.
#pragma once

#include "core/model/equation.h"

namespace weir::notation::mdl {

model::ExpressionPtr parseValue(const Excerpt& text);
model::Equality parseRelation(const Excerpt& text);
/// A reference.
model::ExpressionPtr parseSlotPath(const Excerpt& text);

/// The same formula, for a place that lies `levels` parts further in.
model::ExpressionPtr seenFromWithin(const model::ExpressionPtr& formula, std::size_t levels);

} // namespace weir::notation::mdl
