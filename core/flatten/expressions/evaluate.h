// Evaluates a written expression as far as it can be before a run, and checks its types and sizes.
#pragma once

#include "core/flatten/expressions/environment.h"

namespace weir::flatten {

Value evaluate(Translation& translation, const Environment& environment, const model::Expression& expression);

/// Fails unless it is a scalar of this type.
Value evaluateScalar(Translation& translation, const Environment& environment, const model::Expression& expression,
                     Type type, std::string_view what);

/// A Boolean scalar, known if parameters decide it.
Value evaluateCondition(Translation& translation, const Environment& environment, const model::Expression& expression);

} // namespace weir::flatten
