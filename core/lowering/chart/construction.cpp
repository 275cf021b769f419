#include "core/lowering/chart/construction.h"

namespace weir::lowering::chart {
namespace {

using namespace model;

bool isLiteral(const ExpressionPtr& expression, bool value) {
    const auto* const literal = expression->as<BooleanLiteral>();
    return literal != nullptr && literal->value == value;
}

/// `neutral` is the operand that changes nothing: true for `and`, false for `or`.
ExpressionPtr junction(bool neutral, ExpressionPtr left, ExpressionPtr right, SourceRange range) {
    if (isLiteral(left, neutral) || isLiteral(right, !neutral)) {
        return right;
    }
    if (isLiteral(right, neutral) || isLiteral(left, !neutral)) {
        return left;
    }
    return binary(neutral ? BinaryOperator::And : BinaryOperator::Or, std::move(left), std::move(right), range);
}

/// In halves, so that a junction of many stays shallow.
ExpressionPtr junction(bool neutral, std::span<const ExpressionPtr> operands) {
    if (operands.size() <= 1) {
        return operands.empty() ? boolean(neutral) : operands.front();
    }
    const std::size_t half = (operands.size() + 1) / 2;
    return junction(neutral, junction(neutral, operands.first(half)), junction(neutral, operands.subspan(half)), {});
}

} // namespace

ExpressionPtr integer(std::int64_t value) {
    return makeExpression(IntegerLiteral{value});
}

ExpressionPtr real(double value) {
    return makeExpression(RealLiteral{value});
}

ExpressionPtr boolean(bool value) {
    return makeExpression(BooleanLiteral{value});
}

ExpressionPtr text(std::string value) {
    return makeExpression(StringLiteral{std::move(value)});
}

NamePath extended(NamePath path, Name last) {
    path.push_back(last);
    return path;
}

ExpressionPtr reference(const NamePath& path, SourceRange range, Expressions subscripts) {
    Reference result;
    for (const Name name : path) {
        result.parts.push_back({.name = name, .range = range});
    }
    result.parts.back().subscripts = std::move(subscripts);
    return makeExpression(std::move(result), range);
}

ExpressionPtr call(std::string_view function, Expressions arguments, SourceRange range) {
    return makeExpression(
        Call{.function = {.parts = {{.name = Name(function), .range = range}}}, .arguments = std::move(arguments)},
        range);
}

ExpressionPtr binary(BinaryOperator op, ExpressionPtr left, ExpressionPtr right, SourceRange range) {
    return makeExpression(Binary{op, std::move(left), std::move(right)}, range);
}

ExpressionPtr choice(ExpressionPtr condition, ExpressionPtr then, ExpressionPtr otherwise, SourceRange range) {
    return makeExpression(Conditional{std::move(condition), std::move(then), std::move(otherwise)}, range);
}

ExpressionPtr plus(ExpressionPtr value, std::int64_t amount) {
    return binary(amount < 0 ? BinaryOperator::Subtract : BinaryOperator::Add, std::move(value),
                  integer(std::abs(amount)));
}

ExpressionPtr negation(ExpressionPtr operand, SourceRange range) {
    if (const auto* const literal = operand->as<BooleanLiteral>()) {
        return boolean(!literal->value);
    }
    return makeExpression(Unary{UnaryOperator::Not, std::move(operand)}, range);
}

ExpressionPtr both(ExpressionPtr left, ExpressionPtr right, SourceRange range) {
    return junction(true, std::move(left), std::move(right), range);
}

ExpressionPtr either(ExpressionPtr left, ExpressionPtr right, SourceRange range) {
    return junction(false, std::move(left), std::move(right), range);
}

ExpressionPtr allOf(std::span<const ExpressionPtr> operands) {
    return junction(true, operands);
}

ExpressionPtr anyOf(std::span<const ExpressionPtr> operands) {
    return junction(false, operands);
}

Statement assignment(ExpressionPtr target, ExpressionPtr value, SourceRange range) {
    return {Assignment{std::move(target), std::move(value)}, range};
}

Statement assertion(ExpressionPtr condition, ExpressionPtr message, SourceRange range) {
    return {Invocation{call("assert", {std::move(condition), std::move(message)}, range)}, range};
}

Statement warning(std::string message, SourceRange range) {
    const ExpressionPtr level = reference({Name("AssertionLevel"), Name("warning")}, range);
    return {Invocation{call("assert", {boolean(false), text(std::move(message)), level}, range)}, range};
}

void append(Statements& statements, Statements more) {
    statements.insert(statements.end(), std::make_move_iterator(more.begin()), std::make_move_iterator(more.end()));
}

void appendIf(Statements& statements, Branches branches, SourceRange range) {
    If<Statement> result;
    for (Branch<Statement>& branch : branches) {
        if (isLiteral(branch.condition, true)) {
            result.otherwise = std::move(branch.body);
            break;
        }
        if (!isLiteral(branch.condition, false)) {
            result.branches.push_back(std::move(branch));
        }
    }
    while (result.otherwise.empty() && !result.branches.empty() && result.branches.back().body.empty()) {
        result.branches.pop_back();
    }
    if (result.branches.empty()) {
        append(statements, std::move(result.otherwise));
    } else {
        statements.push_back({std::move(result), range});
    }
}

void appendIf(Statements& statements, ExpressionPtr condition, Statements body, SourceRange range) {
    Branches branches;
    branches.push_back({std::move(condition), std::move(body)});
    appendIf(statements, std::move(branches), range);
}

ElementModifier setting(NamePath path, ExpressionPtr value, bool isEach) {
    return {.path = std::move(path), .modifier = {.value = std::move(value)}, .isEach = isEach};
}

} // namespace weir::lowering::chart
