// Makes an expression anew from changed operands.
#pragma once

#include "core/model/expression.h"

#include <functional>

namespace weir::model {

using Rewrite = std::function<ExpressionPtr(const ExpressionPtr&)>;

/// The same node, in which each operand that `operandsOf` lists is replaced by what `rewrite` makes of it.
ExpressionPtr withOperands(const Expression& expression, const Rewrite& rewrite);

} // namespace weir::model
