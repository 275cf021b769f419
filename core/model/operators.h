// How Modelica spells its operators, and how tightly they bind: one table for reading and for writing.
#pragma once

#include "core/model/expression.h"

#include <array>

namespace weir::model {

/// From the loosest binding to the tightest. A sign binds as a sum does.
enum class Precedence { Conditional, Range, Or, And, Not, Relation, Sum, Product, Power, Primary };

constexpr Precedence tighterThan(Precedence precedence) {
    return static_cast<Precedence>(static_cast<int>(precedence) + 1);
}

struct OperatorSyntax {
    BinaryOperator op;
    std::string_view symbol;
    Precedence precedence;

    /// `a - b - c` is allowed, and groups to the left; `a < b < c` and `a^b^c` are not.
    constexpr bool chains() const { return precedence != Precedence::Relation && precedence != Precedence::Power; }
};

constexpr auto binaryOperators = std::to_array<OperatorSyntax>({
    {BinaryOperator::Add, "+", Precedence::Sum},
    {BinaryOperator::Subtract, "-", Precedence::Sum},
    {BinaryOperator::Multiply, "*", Precedence::Product},
    {BinaryOperator::Divide, "/", Precedence::Product},
    {BinaryOperator::Power, "^", Precedence::Power},
    {BinaryOperator::ElementAdd, ".+", Precedence::Sum},
    {BinaryOperator::ElementSubtract, ".-", Precedence::Sum},
    {BinaryOperator::ElementMultiply, ".*", Precedence::Product},
    {BinaryOperator::ElementDivide, "./", Precedence::Product},
    {BinaryOperator::ElementPower, ".^", Precedence::Power},
    {BinaryOperator::Less, "<", Precedence::Relation},
    {BinaryOperator::LessEqual, "<=", Precedence::Relation},
    {BinaryOperator::Greater, ">", Precedence::Relation},
    {BinaryOperator::GreaterEqual, ">=", Precedence::Relation},
    {BinaryOperator::Equal, "==", Precedence::Relation},
    {BinaryOperator::NotEqual, "<>", Precedence::Relation},
    {BinaryOperator::And, "and", Precedence::And},
    {BinaryOperator::Or, "or", Precedence::Or},
});

constexpr const OperatorSyntax& syntaxOf(BinaryOperator op) {
    const OperatorSyntax* syntax = binaryOperators.data();
    while (syntax->op != op) {
        ++syntax;
    }
    return *syntax;
}

} // namespace weir::model
