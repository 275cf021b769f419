#include "core/lowering/chart/expressions.h"

#include "core/base/overloaded.h"
#include "core/base/suggestion.h"
#include "core/lowering/chart/lists.h"
#include "core/lowering/chart/variables.h"
#include "core/model/members.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <utility>

namespace weir::lowering::chart {
namespace {

using model::BinaryOperator;

struct Mathematical {
    std::string_view name;
    std::size_t argumentCount;
    std::optional<ValueType> result; ///< None where it is that of the arguments.
};

constexpr auto isReal = ValueType::Real;
constexpr std::array<Mathematical, 24> mathematicals{{
    {"abs", 1},
    {"min", 2},
    {"max", 2},
    {"mod", 2},
    {"sqrt", 1, isReal},
    {"sin", 1, isReal},
    {"cos", 1, isReal},
    {"tan", 1, isReal},
    {"asin", 1, isReal},
    {"acos", 1, isReal},
    {"atan", 1, isReal},
    {"atan2", 2, isReal},
    {"sinh", 1, isReal},
    {"cosh", 1, isReal},
    {"tanh", 1, isReal},
    {"exp", 1, isReal},
    {"log", 1, isReal},
    {"log10", 1, isReal},
    {"floor", 1, isReal},
    {"ceil", 1, isReal},
    {"round", 1, isReal},
    {"pow", 2, isReal},
    {"sign", 1, ValueType::Integer},
    {model::chart_operator::remainder, 2},
}};

ExpressionPtr mathematicalCall(std::string_view name, model::Expressions arguments, SourceRange range) {
    if (name == "pow") {
        return binary(BinaryOperator::Power, arguments[0], arguments[1], range);
    }
    if (name == "round") {
        return call("floor", {binary(BinaryOperator::Add, arguments[0], real(0.5), range)}, range);
    }
    return call(name == model::chart_operator::remainder ? "rem" : name, std::move(arguments), range);
}

NamePath namesOf(Parts parts) {
    NamePath path;
    for (const model::ReferencePart& part : parts) {
        path.push_back(part.name);
    }
    return path;
}

} // namespace

Value ExpressionLowering::valueOf(const model::Expression& expression) {
    const SourceRange range = expression.range;
    const auto literal = [&](ValueType type) { return Value{std::make_shared<model::Expression>(expression), type}; };
    return std::visit(
        Overloaded{
            [&](const model::BooleanLiteral&) { return literal(ValueType::Boolean); },
            [&](const model::IntegerLiteral&) { return literal(ValueType::Integer); },
            [&](const model::RealLiteral&) { return literal(ValueType::Real); },
            [&](const model::StringLiteral&) { return literal(ValueType::String); },
            [&](const model::Reference& node) { return read(locate(node, range), range); },
            [&](const model::Unary& node) -> Value {
                if (node.op == model::UnaryOperator::Not) {
                    return {negation(as(ValueType::Boolean, *node.operand), range), ValueType::Boolean};
                }
                const Value operand = numberOf(*node.operand);
                return {makeExpression(model::Unary{node.op, operand.expression}, range), operand.type};
            },
            [&](const model::Binary& node) { return operation(node, range); },
            [&](const model::Conditional& node) -> Value {
                const ExpressionPtr condition = as(ValueType::Boolean, *node.condition);
                const Value then = valueIf(condition, *node.then);
                const Value otherwise = valueIf(negation(condition), *node.otherwise);
                const ValueType type = std::max(then.type, otherwise.type);
                return {choice(condition, convert(then, type), convert(otherwise, type), range), type};
            },
            [&](const model::Call& node) { return called(node, range); },
            [&](const auto&) -> Value { throw Error(range, "this is no expression of the chart language"); },
        },
        expression.node);
}

ExpressionPtr ExpressionLowering::condition(const model::Expression& expression) {
    isCondition_ = true;
    return as(ValueType::Boolean, expression);
}

ExpressionLowering::Readable ExpressionLowering::locate(const model::Reference& name, SourceRange range) const {
    const std::optional<Found> found = find(scope_, name.parts);
    if (!found) {
        const NamePath path = namesOf(name.parts);
        if (dotted(path) == "time") {
            return {path};
        }
        const NamePath package(path.begin(), path.end() - 1);
        const model::ClassEntry* const owner =
            package.empty() ? nullptr : resolve(*lowering_.chart.snapshot, *lowering_.chart.entry, {package});
        if (owner == nullptr) {
            throw unknownName(scope_, name.parts.front(), path.size() == 1 ? "variable" : "step or variable");
        }
        return locateIn({.path = package, .part = owner}, Parts(name.parts).last(1), range);
    }
    if (const auto* const variable = std::get_if<Variable*>(&found->symbol)) {
        if (found->rest.empty() || (*variable)->part != nullptr) {
            return locateIn(**variable, found->rest, range);
        }
    }
    const auto* const step = std::get_if<Step*>(&found->symbol);
    if (found->rest.empty()) {
        const std::string written = dotted(namesOf(name.parts));
        throw Error({Severity::Invalid, fmt::format("'{}' is {}, and has no value", written, kindOf(found->symbol)),
                     range,
                     step != nullptr ? std::vector<Note>{{fmt::format("'{}.x' tells whether it is active", written)}}
                                     : std::vector<Note>{}});
    }
    const Name property = found->rest.front().name;
    if (step == nullptr || found->rest.size() > 1 || !(property == "x" || property == "t" || property == "s")) {
        throw unknownMember(*found);
    }
    return {extended((*step)->path, property), property == "x"   ? ValueType::Boolean
                                               : property == "t" ? ValueType::Integer
                                                                 : ValueType::Real};
}

ExpressionLowering::Readable ExpressionLowering::locateIn(const Variable& variable, Parts members,
                                                          SourceRange range) const {
    if (members.empty()) {
        return {variable.path, scalarTypeOf(variable, range), variable.source >= Source::Input};
    }
    const model::Snapshot& snapshot = *lowering_.chart.snapshot;
    const Name name = members.front().name;
    const auto member = variable.part != nullptr ? findComponent(snapshot, *variable.part, {&name, 1}) : std::nullopt;
    if (!member) {
        throw Error(members.front().range,
                    fmt::format("'{}' has nothing named '{}'", dotted(variable.path), name.text()));
    }
    Variable inner = describe(snapshot, *member->supplier, *member->component, extended(variable.path, name));
    inner.source = variable.source == Source::Fixed || inner.source == Source::Fixed ? Source::Fixed : Source::Input;
    return locateIn(inner, members.subspan(1), range);
}

Value ExpressionLowering::read(const Readable& readable, SourceRange range) const {
    const ExpressionPtr variable = reference(readable.path, range);
    return {readable.isSampled && !lowering_.isAtStart ? call("pre", {variable}, range) : variable, readable.type};
}

Value ExpressionLowering::numberOf(const model::Expression& expression) {
    const Value value = valueOf(expression);
    const ValueType type = value.type == ValueType::Real ? ValueType::Real : ValueType::Integer;
    return {convert(value, type), type};
}

/// Of an operand that is evaluated only under `guard`, so that the same holds for the statements it needs.
Value ExpressionLowering::valueIf(const ExpressionPtr& guard, const model::Expression& expression) {
    Statements needed;
    ExpressionLowering inner = *this;
    inner.before_ = &needed;
    Value value = inner.valueOf(expression);
    appendIf(*before_, guard, std::move(needed), expression.range);
    return value;
}

Value ExpressionLowering::operation(const model::Binary& node, SourceRange range) {
    if (node.op == BinaryOperator::And || node.op == BinaryOperator::Or) {
        const bool isAnd = node.op == BinaryOperator::And;
        const ExpressionPtr left = as(ValueType::Boolean, *node.left);
        const ExpressionPtr right = convert(valueIf(isAnd ? left : negation(left), *node.right), ValueType::Boolean);
        return {isAnd ? both(left, right, range) : either(left, right, range), ValueType::Boolean};
    }
    const Value left = valueOf(*node.left);
    const Value right = valueOf(*node.right);
    if (node.op == BinaryOperator::Equal || node.op == BinaryOperator::NotEqual) {
        const ExpressionPtr isEqual = equality(left, right, range);
        return {node.op == BinaryOperator::Equal ? isEqual : negation(isEqual, range), ValueType::Boolean};
    }
    ValueType type = std::max({left.type, right.type, ValueType::Integer});
    if (node.op == BinaryOperator::Divide || (type == ValueType::String && node.op != BinaryOperator::Add)) {
        type = ValueType::Real;
    }
    const bool isRelation = node.op >= BinaryOperator::Less && node.op <= BinaryOperator::GreaterEqual;
    return {binary(node.op, convert(left, type), convert(right, type), range), isRelation ? ValueType::Boolean : type};
}

Value ExpressionLowering::called(const model::Call& node, SourceRange range) {
    const Name name = node.function.parts.back().name;
    if (name == model::chart_operator::risingEdge || name == model::chart_operator::fallingEdge) {
        return edge(node, range);
    }
    if (name == model::chart_operator::dereference) {
        throw Error(range, "Weir cannot find a variable by a string; '^' serves only to choose a procedure",
                    Severity::Unsupported);
    }
    if (name == "exec" || name == "applyStaticMethod") {
        throw Error(range, fmt::format("'{}' runs foreign code, which Weir never does for a model", name.text()),
                    Severity::Unsupported);
    }
    const std::optional<Value> value = node.function.parts.size() == 1 ? builtIn(node, range) : method(node, range);
    return value ? *value : function(node, range);
}

Value ExpressionLowering::edge(const model::Call& node, SourceRange range) {
    const auto* const name = node.arguments.front()->as<model::Reference>();
    if (!isCondition_ || name == nullptr) {
        throw Error(range, "an edge is that of a variable, and stands in the condition of a transition");
    }
    const Readable watched = locate(*name, range);
    const ExpressionPtr now = convert(read(watched, range), ValueType::Boolean);
    ExpressionPtr before =
        lowering_.book.edgeMemory(watched.path, watched.type, watched.isSampled, *scope_.clock, range);
    before = watched.isSampled ? call("pre", {before}, range) : before;
    const bool isRising = node.function.parts.back().name == model::chart_operator::risingEdge;
    return {isRising ? both(now, negation(before), range) : both(negation(now), before, range), ValueType::Boolean};
}

std::optional<Value> ExpressionLowering::method(const model::Call& node, SourceRange range) {
    const std::optional<Found> found = find(scope_, node.function.parts);
    if (!found) {
        return std::nullopt;
    }
    const Name name = node.function.parts.back().name;
    const auto* const workspace = std::get_if<Scope*>(&found->symbol);
    if (workspace != nullptr && found->rest.size() == 1 && name == "isEnabled") {
        requireArguments(node, 0, range);
        return Value{lowering_.book.isEnabled(**workspace), ValueType::Boolean};
    }
    const auto* const list = std::get_if<Variable*>(&found->symbol);
    if (list == nullptr || !(*list)->isList() || found->rest.size() != 1) {
        throw found->rest.empty()
            ? Error(range, fmt::format("'{}' is {}, not a function", name.text(), kindOf(found->symbol)))
            : unknownMember(*found);
    }
    ListMethods methods(**list, *before_, range);
    if (name == "size" || name == "isEmpty") {
        requireArguments(node, 0, range);
        return name == "size" ? Value{methods.size(), ValueType::Integer}
                              : Value{binary(BinaryOperator::Equal, methods.size(), integer(0)), ValueType::Boolean};
    }
    if (name == "get") {
        requireArguments(node, 1, range);
        return Value{methods.get(as(ValueType::Integer, *node.arguments[0])), *(*list)->type};
    }
    if (name != "indexOf" && name != "contains") {
        throw Error({Severity::Invalid,
                     fmt::format("a list has no method '{}' that gives a value", name.text()),
                     range,
                     {{"get, size, isEmpty, contains and indexOf give values; add, addFirst, append, set, remove and "
                       "clear are actions of their own"}}});
    }
    requireArguments(node, 1, range);
    const ExpressionPtr index = methods.indexOf(valueOf(*node.arguments[0]));
    return name == "indexOf" ? Value{index, ValueType::Integer}
                             : Value{binary(BinaryOperator::GreaterEqual, index, integer(0)), ValueType::Boolean};
}

std::optional<Value> ExpressionLowering::builtIn(const model::Call& node, SourceRange range) {
    const Name name = node.function.parts.front().name;
    if (name == "getTickTime") {
        requireArguments(node, 0, range);
        return Value{binary(BinaryOperator::Divide, lowering_.book.microseconds(*scope_.clock), integer(1000), range)};
    }
    if (name == "random") {
        requireArguments(node, 0, range);
        // Park and Miller's generator, whose products are exact in a Real.
        const ExpressionPtr modulus = real(2147483647);
        const ExpressionPtr state = lowering_.book.randomState();
        const ExpressionPtr drawn = lowering_.book.temporary("random number", ValueType::Real, range);
        before_->push_back(
            assignment(state, call("mod", {binary(BinaryOperator::Multiply, state, real(48271)), modulus}), range));
        before_->push_back(assignment(drawn, binary(BinaryOperator::Divide, state, modulus), range));
        return Value{drawn};
    }
    const auto* const known = std::find_if(mathematicals.begin(), mathematicals.end(),
                                           [&](const Mathematical& each) { return name == each.name; });
    if (known == mathematicals.end()) {
        return std::nullopt;
    }
    requireArguments(node, known->argumentCount, range);
    model::Expressions arguments;
    ValueType type = ValueType::Integer;
    for (const ExpressionPtr& argument : node.arguments) {
        const Value value = numberOf(*argument);
        arguments.push_back(value.expression);
        type = std::max(type, value.type);
    }
    return Value{mathematicalCall(known->name, std::move(arguments), range), known->result.value_or(type)};
}

/// A function of the model or of a library.
Value ExpressionLowering::function(const model::Call& node, SourceRange range) {
    const model::Snapshot& snapshot = *lowering_.chart.snapshot;
    const NamePath path = namesOf(node.function.parts);
    const model::ClassEntry* const entry = resolve(snapshot, *lowering_.chart.entry, {path});
    if (entry == nullptr && path.size() > 1) {
        throw unknownName(scope_, node.function.parts.front(), "list, workspace or package");
    }
    if (entry == nullptr || entry->definition->kind != model::ClassKind::Function) {
        throw Error({Severity::Invalid, fmt::format("no function named '{}'", dotted(path)), range,
                     didYouMean(dotted(path), builtInFunctions())});
    }
    model::Call result = node;
    std::size_t next = 0;
    std::optional<ValueType> type;
    for (const model::Member& member : componentsOf(snapshot, *entry)) {
        const auto typeOfMember = [&] {
            return scalarTypeOf(describe(snapshot, *member.supplier, *member.component, {}), range);
        };
        if (member.component->causality == model::Causality::Input && next < node.arguments.size()) {
            result.arguments[next] = as(typeOfMember(), *node.arguments[next]);
            ++next;
        } else if (member.component->causality == model::Causality::Output && !type) {
            type = typeOfMember();
        }
    }
    requireArguments(node, next, range);
    if (!type) {
        throw Error(range, fmt::format("the function '{}' gives no value", dotted(path)));
    }
    return {makeExpression(std::move(result), range), *type};
}

std::vector<std::string> builtInFunctions() {
    std::vector<std::string> names{"random", "getTickTime", "println"};
    for (const Mathematical& each : mathematicals) {
        if (each.name != model::chart_operator::remainder) {
            names.emplace_back(each.name);
        }
    }
    return names;
}

void requireArguments(const model::Call& call, std::size_t count, SourceRange range) {
    if (call.arguments.size() != count) {
        throw Error(range, fmt::format("'{}' takes {} argument{}, not {}", call.function.parts.back().name.text(),
                                       count, count == 1 ? "" : "s", call.arguments.size()));
    }
}

} // namespace weir::lowering::chart
