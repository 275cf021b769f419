// Short ways to write the expressions and statements of a lowered chart.
#pragma once

#include "core/model/equation.h"

namespace weir::lowering::chart {

using model::ExpressionPtr;
using Statements = std::vector<model::Statement>;
using Branches = std::vector<model::Branch<model::Statement>>;

ExpressionPtr integer(std::int64_t value);
ExpressionPtr real(double value);
ExpressionPtr boolean(bool value);
ExpressionPtr text(std::string value);

NamePath extended(NamePath path, Name last);
ExpressionPtr reference(const NamePath& path, SourceRange range = {}, model::Expressions subscripts = {});
ExpressionPtr call(std::string_view function, model::Expressions arguments, SourceRange range = {});
ExpressionPtr binary(model::BinaryOperator op, ExpressionPtr left, ExpressionPtr right, SourceRange range = {});
ExpressionPtr choice(ExpressionPtr condition, ExpressionPtr then, ExpressionPtr otherwise, SourceRange range = {});
ExpressionPtr plus(ExpressionPtr value, std::int64_t amount);

// These leave out what a literal operand decides.

ExpressionPtr negation(ExpressionPtr operand, SourceRange range = {});
ExpressionPtr both(ExpressionPtr left, ExpressionPtr right, SourceRange range = {});
ExpressionPtr either(ExpressionPtr left, ExpressionPtr right, SourceRange range = {});
ExpressionPtr allOf(std::span<const ExpressionPtr> operands);
ExpressionPtr anyOf(std::span<const ExpressionPtr> operands);

model::Statement assignment(ExpressionPtr target, ExpressionPtr value, SourceRange range);
model::Statement assertion(ExpressionPtr condition, ExpressionPtr message, SourceRange range);
model::Statement warning(std::string message, SourceRange range);

void append(Statements& statements, Statements more);
/// Appends as little as will do: nothing for empty bodies, and no test where a literal decides.
void appendIf(Statements& statements, Branches branches, SourceRange range);
void appendIf(Statements& statements, ExpressionPtr condition, Statements body, SourceRange range);

/// `name = value` within a modifier.
model::ElementModifier setting(NamePath path, ExpressionPtr value, bool isEach = false);

} // namespace weir::lowering::chart
