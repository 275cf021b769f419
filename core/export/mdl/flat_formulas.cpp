#include "core/export/mdl/flat_formulas.h"

#include "core/base/diagnostic.h"
#include "core/flat/printing.h"
#include "core/lowering/chart/construction.h"
#include "core/notation/mdl/definition_reader.h"
#include "core/notation/mdl/formula_parser.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

namespace weir::exports {
namespace {

using namespace model;
using flat::Op;
namespace build = lowering::chart;

/// What a flat model shares is written out each time, so a formula may be far larger than the model.
constexpr std::size_t largestFormula = 1'000'000;

constexpr auto functions = std::to_array<std::pair<Op, std::string_view>>({
    {Op::Der, "der"},   {Op::Abs, "abs"},     {Op::Sign, "sign"},   {Op::Sqrt, "sqrt"}, {Op::Sin, "sin"},
    {Op::Cos, "cos"},   {Op::Tan, "tan"},     {Op::Asin, "asin"},   {Op::Acos, "acos"}, {Op::Atan, "atan"},
    {Op::Sinh, "sinh"}, {Op::Cosh, "cosh"},   {Op::Tanh, "tanh"},   {Op::Exp, "exp"},   {Op::Atan2, "atan2"},
    {Op::Log, "log"},   {Op::Log10, "log10"}, {Op::Floor, "floor"}, {Op::Ceil, "ceil"}, {Op::Min, "min"},
    {Op::Max, "max"},
});

constexpr auto operators = std::to_array<std::pair<Op, BinaryOperator>>({
    {Op::Add, BinaryOperator::Add},
    {Op::Subtract, BinaryOperator::Subtract},
    {Op::Multiply, BinaryOperator::Multiply},
    {Op::Divide, BinaryOperator::Divide},
    {Op::Power, BinaryOperator::Power},
    {Op::And, BinaryOperator::And},
    {Op::Or, BinaryOperator::Or},
    {Op::Less, BinaryOperator::Less},
    {Op::LessEqual, BinaryOperator::LessEqual},
    {Op::Greater, BinaryOperator::Greater},
    {Op::GreaterEqual, BinaryOperator::GreaterEqual},
    {Op::Equal, BinaryOperator::Equal},
    {Op::NotEqual, BinaryOperator::NotEqual},
});

} // namespace

ExpressionPtr FlatFormulas::of(flat::ExpressionId expression, SourceRange range) {
    range_ = range;
    size_ = 0;
    return convert(expression);
}

const ExpressionPtr& FlatFormulas::pathOf(flat::VariableId id) {
    const flat::Variable& variable = model_.variables[id];
    if (paths_[id]) {
        return paths_[id];
    }
    if (variable.role == flat::Role::WhenCondition || variable.type == flat::Type::String ||
        variable.type == flat::Type::Object) {
        refuseForMdl(variable.range, variable.role == flat::Role::WhenCondition
                                         ? "a 'when'"
                                         : fmt::format("'{}', which is no number", variable.name));
    }
    try {
        paths_[id] = notation::mdl::parseSlotPath({variable.name});
        for (const ReferencePart& part : paths_[id]->as<Reference>()->parts) {
            notation::mdl::checkSlotName(part.name.text(), {});
        }
    } catch (const Error&) {
        refuseForMdl(variable.range, fmt::format("the name '{}'", variable.name));
    }
    return paths_[id];
}

ExpressionPtr FlatFormulas::convert(flat::ExpressionId expression) {
    const flat::ExpressionPool& pool = model_.expressions;
    const Op op = pool.op(expression);
    if (++size_ > largestFormula) {
        refuseForMdl(range_, fmt::format("a formula of more than {} operations", largestFormula));
    }
    if (op == Op::Event || op == Op::Homotopy || op == Op::WithDerivative) {
        return convert(pool.operand(expression, 0));
    }
    Expressions operands;
    for (const flat::ExpressionId operand :
         op == Op::Result ? std::span<const flat::ExpressionId>() : pool.operands(expression)) {
        operands.push_back(convert(operand));
    }
    const auto isIt = [&](const auto& each) { return each.first == op; };
    if (const auto* const function = std::ranges::find_if(functions, isIt);
        function != functions.end() && (op != Op::Der || operands.front()->as<Reference>() != nullptr)) {
        return build::call(function->second, std::move(operands));
    }
    if (const auto* const sign = std::ranges::find_if(operators, isIt); sign != operators.end()) {
        return build::binary(sign->second, operands[0], operands[1]);
    }
    const double number = pool.numberOf(expression).value_or(NAN);
    switch (std::isfinite(number) || op != Op::Number ? op : Op::Text) {
    case Op::Number:
        return pool.type(expression) == flat::Type::Real ? build::real(number)
                                                         : build::integer(static_cast<std::int64_t>(number));
    case Op::Variable: return pathOf(pool.variableOf(expression));
    case Op::Time: return build::reference({Name("t")});
    case Op::Negate: return makeExpression(Unary{UnaryOperator::Negate, operands[0]});
    case Op::Not: return makeExpression(Unary{UnaryOperator::Not, operands[0]});
    case Op::Truncate: return build::call("div", {operands[0], build::integer(1)});
    case Op::If: return makeExpression(Conditional{operands[0], operands[1], operands[2]});
    default: refuseForMdl(range_, flat::print(model_, expression));
    }
}

void refuseForMdl(SourceRange range, std::string_view what) {
    throw Error(range, fmt::format("MDL has no way to say {}", what), Severity::Unsupported);
}

} // namespace weir::exports
