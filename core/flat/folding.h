// The typing and simplifying that the pool does as each expression is made.
#pragma once

#include "core/flat/expression.h"

namespace weir::flat {

Type resultType(const ExpressionPool& pool, Op op, std::span<const ExpressionId> operands);

/// A simpler expression with the same value, or none.
ExpressionId fold(ExpressionPool& pool, Op op, Type type, std::span<const ExpressionId> operands);

} // namespace weir::flat
