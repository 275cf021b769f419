#include "core/lowering/entity/formulas.h"

#include "core/base/overloaded.h"
#include "core/model/expression_rewriting.h"
#include "core/model/expression_text.h"
#include "core/model/operators.h"

#include <algorithm>
#include <cmath>

namespace weir::lowering::entity {
namespace {

using namespace model;

/// Nothing unless the expression is a whole number that a double holds exactly.
std::optional<std::int64_t> wholeLiteral(const Expression& expression) {
    constexpr double largest = 1e15;
    const std::optional<double> number = literalNumber(expression);
    return number && *number == std::floor(*number) && std::abs(*number) < largest
               ? std::optional(static_cast<std::int64_t>(*number))
               : std::nullopt;
}

} // namespace

bool isLogical(const Expression& expression) {
    const auto* pair = expression.as<Binary>();
    const auto* single = expression.as<Unary>();
    return expression.as<BooleanLiteral>() != nullptr || (single != nullptr && single->op == UnaryOperator::Not) ||
           (pair != nullptr && syntaxOf(pair->op).precedence <= Precedence::Relation);
}

Wholeness wholenessOf(const Expression& expression, const IsIntegerReference& isInteger) {
    const auto worstOf = [&](const Expressions& operands, Wholeness least = Wholeness::Integer) {
        for (const ExpressionPtr& operand : operands) {
            least = std::max(least, wholenessOf(*operand, isInteger));
        }
        return least;
    };
    const auto ofCall = [&](const Call& node) {
        const auto isAmong = [name = node.function.parts.front().name](std::initializer_list<std::string_view> names) {
            return std::ranges::count(names, name.text()) > 0;
        };
        if (isAmong({"integer", "sign"})) {
            return Wholeness::Integer;
        }
        if (isAmong({"floor", "ceil"})) {
            return Wholeness::OfIntegers;
        }
        return isAmong({"abs", "min", "max", "mod", "rem", "div", "sum", "product"}) ? worstOf(node.arguments)
                                                                                     : Wholeness::Real;
    };
    return std::visit(
        Overloaded{
            [](const IntegerLiteral&) { return Wholeness::Integer; },
            [&](const RealLiteral&) { return wholeLiteral(expression) ? Wholeness::OfIntegers : Wholeness::Real; },
            [&](const Reference&) { return isInteger(expression) ? Wholeness::Integer : Wholeness::Real; },
            [&](const Unary& node) { return wholenessOf(*node.operand, isInteger); },
            [&](const Binary& node) {
                const bool givesReal = node.op == BinaryOperator::Divide || node.op == BinaryOperator::Power;
                return worstOf({node.left, node.right}, givesReal ? Wholeness::OfIntegers : Wholeness::Integer);
            },
            [&](const Conditional& node) {
                return worstOf({node.then, node.otherwise});
            },
            ofCall,
            [](const auto&) { return Wholeness::Real; },
        },
        expression.node);
}

ExpressionPtr madeWhole(const ExpressionPtr& expression, const IsIntegerReference& isInteger) {
    if (expression->as<ArrayConstructor>() != nullptr) {
        return withOperands(*expression, [&](const ExpressionPtr& element) { return madeWhole(element, isInteger); });
    }
    if (wholenessOf(*expression, isInteger) != Wholeness::OfIntegers) {
        return expression;
    }
    const std::optional<std::int64_t> literal = wholeLiteral(*expression);
    return literal ? makeExpression(IntegerLiteral{*literal}, expression->range)
                   : call("integer", {expression}, expression->range);
}

bool isOne(const Expression& expression) {
    return literalNumber(expression) == 1.0;
}

ExpressionPtr countedFrom(const ExpressionPtr& index, const ExpressionPtr& lower) {
    const SourceRange range = index->range;
    const std::optional<std::int64_t> first = wholeLiteral(*lower);
    if (!first) {
        return binary(BinaryOperator::Add, binary(BinaryOperator::Subtract, index, lower, range), integer(1), range);
    }
    if (const std::optional<std::int64_t> known = wholeLiteral(*index)) {
        return makeExpression(IntegerLiteral{*known - *first + 1}, range);
    }
    return *first == 1 ? index
                       : binary(*first < 1 ? BinaryOperator::Add : BinaryOperator::Subtract, index,
                                integer(std::abs(*first - 1)), range);
}

} // namespace weir::lowering::entity
