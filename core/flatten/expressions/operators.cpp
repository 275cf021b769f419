#include "core/flatten/expressions/operators.h"

#include "core/flatten/expressions/constants.h"
#include "core/flatten/functions/overloading.h"
#include "core/flatten/values/conversion.h"

#include <array>

namespace weir::flatten {
namespace {

using model::BinaryOperator;
using model::UnaryOperator;

struct OperatorFacts {
    std::string_view spelling;
    Op op;
    BinaryOperator onScalars;
};

const OperatorFacts& factsOf(BinaryOperator op) {
    using enum BinaryOperator;
    static constexpr std::array<OperatorFacts, 18> table{{
        {"+", Op::Add, Add},
        {"-", Op::Subtract, Subtract},
        {"*", Op::Multiply, Multiply},
        {"/", Op::Divide, Divide},
        {"^", Op::Power, Power},
        {".+", Op::Add, Add},
        {".-", Op::Subtract, Subtract},
        {".*", Op::Multiply, Multiply},
        {"./", Op::Divide, Divide},
        {".^", Op::Power, Power},
        {"<", Op::Less, Less},
        {"<=", Op::LessEqual, LessEqual},
        {">", Op::Greater, Greater},
        {">=", Op::GreaterEqual, GreaterEqual},
        {"==", Op::Equal, Equal},
        {"<>", Op::NotEqual, NotEqual},
        {"and", Op::And, And},
        {"or", Op::Or, Or},
    }};
    return table[static_cast<std::size_t>(op)];
}

[[noreturn]] void failOnOperands(const Site& site, BinaryOperator op, const Value& left, const Value& right) {
    fail(site.range, "'{}' cannot be applied to {} and {}", spelling(op), describe(left), describe(right));
}

bool isRelation(Op op) {
    return op >= Op::Less && op <= Op::NotEqual;
}

/// Nothing if the operation does not apply to those types.
std::optional<Type> resultType(Op op, Type left, Type right) {
    const auto common = commonType(left, right);
    if (!common || common->is(TypeKind::Object) || common->is(TypeKind::Function)) {
        return std::nullopt;
    }
    if (isRelation(op)) {
        return booleanType;
    }
    if (op == Op::And || op == Op::Or) {
        return converts(*common, booleanType) ? std::optional(booleanType) : std::nullopt;
    }
    if (common->isNumeric()) {
        return op == Op::Divide || op == Op::Power ? realType : *common;
    }
    return op == Op::Add && common->is(TypeKind::String) ? common : std::nullopt;
}

Value applyToTexts(const Site& site, Op op, const Value& left, const Value& right) {
    Algebra& algebra = site.algebra();
    const Value first = foldParameters(site.translation, left);
    const Value second = foldParameters(site.translation, right);
    if (op == Op::Add) {
        return algebra.apply(Op::Concatenate, stringType, first, second);
    }
    return algebra.apply(op, booleanType, algebra.apply(Op::CompareText, integerType, first, second),
                         Value::integer(0));
}

Value applyToScalars(const Site& site, BinaryOperator written, const Value& left, const Value& right) {
    const OperatorFacts& facts = factsOf(written);
    if (!left.isLeaf() || !right.isLeaf()) {
        auto result = applyOverloaded(site, spelling(facts.onScalars), std::array{left, right}, Construction::Implicit);
        if (!result) {
            failOnOperands(site, written, left, right);
        }
        return std::move(*result);
    }
    const auto type = resultType(facts.op, left.type, right.type);
    if (!type) {
        failOnOperands(site, written, left, right);
    }
    if (left.type.is(TypeKind::String)) {
        return applyToTexts(site, facts.op, left, right);
    }
    const Value result = site.algebra().apply(facts.op, *type, left, right);
    return facts.op >= Op::Less && facts.op <= Op::GreaterEqual ? withEvents(site, result) : result;
}

/// An operand that is no array serves each element of the other.
Value elementwise(const Site& site, BinaryOperator op, const Value& left, const Value& right) {
    if (left.isArray() && right.isArray() && left.shape() != right.shape()) {
        if (!left.parts().empty() || !right.parts().empty()) {
            failOnOperands(site, op, left, right);
        }
    }
    const Value& array = left.isArray() ? left : right;
    std::vector<Value> results;
    results.reserve(array.parts().size());
    for (std::size_t index = 0; index < array.parts().size(); ++index) {
        results.push_back(applyToScalars(site, op, left.isArray() ? left.parts()[index] : left,
                                         right.isArray() ? right.parts()[index] : right));
    }
    const Type other = left.type.is(TypeKind::Record) ? left.type : right.type;
    const Type type =
        results.empty() ? resultType(factsOf(op).op, left.type, right.type).value_or(other) : results.front().type;
    return Value::array(type, array.shape(), std::move(results));
}

Value matrixProduct(const Site& site, const Value& left, const Value& right) {
    if (left.rank() > 2 || right.rank() > 2 || left.shape().back() != right.shape().front()) {
        failOnOperands(site, BinaryOperator::Multiply, left, right);
    }
    Shape shape(left.shape().begin(), left.shape().end() - 1);
    const std::size_t rows = elementCount(shape);
    shape.insert(shape.end(), right.shape().begin() + 1, right.shape().end());
    checkArraySize(shape, site.range);
    const std::size_t columns = elementCount(std::span(right.shape()).subspan(1));
    const auto inner = static_cast<std::size_t>(right.shape().front());
    const Type type =
        commonType(left.type, right.type).value_or(left.type.is(TypeKind::Record) ? left.type : right.type);
    std::vector<Value> results;
    std::vector<Value> terms(inner);
    for (std::size_t row = 0; row < rows; ++row) {
        for (std::size_t column = 0; column < columns; ++column) {
            for (std::size_t k = 0; k < inner; ++k) {
                site.translation.step(site.range);
                terms[k] = applyToScalars(site, BinaryOperator::Multiply, left.parts()[row * inner + k],
                                          right.parts()[k * columns + column]);
            }
            results.push_back(sumOf(site, terms, type));
        }
    }
    return stack(shape, std::move(results), site.range, type);
}

Value matrixPower(const Site& site, const Value& matrix, const Value& exponent) {
    if (matrix.rank() != 2 || matrix.shape()[0] != matrix.shape()[1] || !matrix.type.isNumeric() ||
        !exponent.isLeaf() || !exponent.type.is(TypeKind::Integer)) {
        failOnOperands(site, BinaryOperator::Power, matrix, exponent);
    }
    const double count = requireConstant(site.translation, exponent, site.range, "the power of a matrix").number;
    if (count < 0) {
        fail(site.range, "the power of a matrix cannot be negative");
    }
    Value power = filled(matrix.shape(), Value::known(matrix.type, 0), site.range);
    const auto size = static_cast<std::size_t>(matrix.shape()[0]);
    for (std::size_t index = 0; index < size; ++index) {
        power.changeParts()[index * size + index].number = 1;
    }
    for (std::int64_t factor = 0; size > 0 && factor < static_cast<std::int64_t>(count); ++factor) {
        power = matrixProduct(site, power, matrix);
    }
    return power;
}

} // namespace

std::string_view spelling(BinaryOperator op) {
    return factsOf(op).spelling;
}

Value applyUnary(const Site& site, UnaryOperator op, const Value& operand) {
    const bool isNot = op == UnaryOperator::Not;
    const std::string_view written = isNot ? "not" : "-";
    if (operand.type.is(TypeKind::Record)) {
        if (op == UnaryOperator::Plus) {
            return operand;
        }
        if (auto result = applyOverloaded(site, written, std::span(&operand, 1), Construction::None)) {
            return std::move(*result);
        }
    }
    if (operand.isArray()) {
        std::vector<Value> results;
        for (const Value& element : operand.parts()) {
            results.push_back(applyUnary(site, op, element));
        }
        return operand.withParts(std::move(results));
    }
    if (isNot ? !operand.type.is(TypeKind::Boolean) : !operand.type.isNumeric()) {
        fail(site.range, "'{}' cannot be applied to {}", op == UnaryOperator::Plus ? "+" : written, describe(operand));
    }
    return op == UnaryOperator::Plus ? operand
                                     : site.algebra().apply(isNot ? Op::Not : Op::Negate, operand.type, operand);
}

Value applyBinary(const Site& site, BinaryOperator op, const Value& left, const Value& right) {
    if (!left.isArray() && !right.isArray()) {
        return applyToScalars(site, op, left, right);
    }
    if (left.type.is(TypeKind::Record) || right.type.is(TypeKind::Record)) {
        if (auto result = applyOverloaded(site, spelling(op), std::array{left, right}, Construction::None)) {
            return std::move(*result);
        }
    }
    const bool bothAreArrays = left.isArray() && right.isArray();
    bool isAllowed = true;
    switch (op) {
    case BinaryOperator::Multiply:
        return bothAreArrays ? matrixProduct(site, left, right) : elementwise(site, op, left, right);
    case BinaryOperator::Power: return matrixPower(site, left, right);
    case BinaryOperator::Divide: isAllowed = !right.isArray(); break;
    case BinaryOperator::Add:
    case BinaryOperator::Subtract:
    case BinaryOperator::And:
    case BinaryOperator::Or: isAllowed = bothAreArrays; break;
    default: isAllowed = !isRelation(factsOf(op).op);
    }
    if (!isAllowed) {
        failOnOperands(site, op, left, right);
    }
    return elementwise(site, op, left, right);
}

Value reduce(std::span<const Value> values, const std::function<Value(const Value&, const Value&)>& combine) {
    if (values.size() == 1) {
        return values.front();
    }
    const std::size_t half = (values.size() + 1) / 2;
    const Value first = reduce(values.first(half), combine);
    return combine(first, reduce(values.subspan(half), combine));
}

Value sumOf(const Site& site, std::span<const Value> terms, Type type) {
    if (!terms.empty()) {
        return reduce(terms,
                      [&](const Value& a, const Value& b) { return applyBinary(site, BinaryOperator::Add, a, b); });
    }
    return type.is(TypeKind::Record) ? zeroOf(site, type)
                                     : Value::known(type.is(TypeKind::Any) ? integerType : type, 0);
}

Value withEvents(const Site& site, const Value& leaf) {
    if (leaf.variability != Variability::Continuous) {
        return leaf;
    }
    if (site.environment.isInWhen) {
        return withVariability(leaf, Variability::Discrete);
    }
    return site.environment.raisesEvents()
               ? withVariability(leaf.expression ? site.algebra().apply(Op::Event, leaf.type, leaf) : leaf,
                                 Variability::Discrete)
               : leaf;
}

} // namespace weir::flatten
