#include "core/flatten/statements/external_call.h"

#include "core/flatten/builtins/builtin.h"
#include "core/flatten/expressions/constants.h"
#include "core/flatten/expressions/evaluate.h"

#include <algorithm>

namespace weir::flatten {
namespace {

model::ExpressionPtr referenceTo(const Member& member) {
    return model::makeExpression(model::Reference{{{member.name(), {}, member.range()}}}, member.range());
}

/// The call that an external function makes where it writes none (Modelica 3.6, section 12.9).
model::ExternalCall defaultCall(const Signature& signature, model::ExternalCall call) {
    call.name = signature.bodyFrame->definition().name;
    const bool returnsOutput = signature.outputs.size() == 1 && signature.outputs.front()->dimensions.empty();
    for (const Member* member : signature.scope->members) {
        if (returnsOutput && member == signature.outputs.front()) {
            call.result = referenceTo(*member);
            continue;
        }
        call.arguments.push_back(referenceTo(*member));
        for (std::size_t dimension = 1; dimension <= member->dimensions.size(); ++dimension) {
            const model::Reference size{{{Name("size"), {}, call.range}}, true};
            const auto which =
                model::makeExpression(model::IntegerLiteral{static_cast<std::int64_t>(dimension)}, call.range);
            call.arguments.push_back(
                model::makeExpression(model::Call{size, {referenceTo(*member), which}}, call.range));
        }
    }
    return call;
}

std::optional<Op> operationNamed(std::string_view name) {
    static const std::map<std::string_view, Op> others{
        {"pow", Op::Power}, {"fabs", Op::Abs}, {"floor", Op::Floor}, {"ceil", Op::Ceil}};
    const auto found = others.find(name);
    return found != others.end() ? found->second : mathematicalOperation(name);
}

bool isWritable(const Signature& signature, const model::Expression& argument) {
    const auto* reference = argument.as<model::Reference>();
    const auto& members = signature.scope->members;
    return reference != nullptr && std::any_of(members.begin(), members.end(), [&](const Member* member) {
               return member->name() == reference->parts.front().name &&
                      member->prefixes.causality != model::Causality::Input &&
                      member->prefixes.variability != Variability::Constant;
           });
}

void callNow(const Site& site, const natives::Native& native, std::vector<Value>& values) {
    if (native.needsRun || !std::all_of(values.begin(), values.end(), isKnown)) {
        throw NotInlinable();
    }
    std::vector<std::vector<double>> buffers(values.size());
    std::vector<natives::Argument> arguments;
    for (std::size_t position = 0; position < values.size(); ++position) {
        forEachLeaf(values[position], [&](const Value& leaf) { buffers[position].push_back(leaf.number); });
        arguments.push_back({flatType(values[position].type), values[position].shape(), buffers[position]});
    }
    try {
        native.function(site.algebra().natives(), arguments);
    } catch (const natives::Failure& failure) {
        fail(site.range, "{}", failure.what());
    }
    for (std::size_t position = 0; position < values.size(); ++position) {
        auto next = buffers[position].begin();
        values[position] =
            mapLeaves(values[position], [&](const Value& leaf) { return Value::known(leaf.type, *next++); });
    }
}

void callInRun(const Site& site, Emitter& emitter, Name name, std::vector<Value>& values) {
    const flat::ExpressionPool& pool = site.translation.model.expressions;
    flat::CallNative call{name.text(), {}};
    for (Value& value : values) {
        value = emitter.store(value, site.range,
                              emitter.isNested() ? Emitter::Freshness::Unknown : Emitter::Freshness::Untouched);
        const flat::LocalId first =
            value.elements().empty() ? flat::LocalId(0) : pool.localOf(value.elements().front().expression);
        call.arguments.push_back({flatType(value.type), value.shape(), first});
    }
    emitter.add({std::move(call), site.range});
}

} // namespace

void callExternal(const Site& site, Emitter* emitter, const Signature& signature, const model::ExternalCall& external) {
    const model::ExternalCall call = external.name.empty() ? defaultCall(signature, external) : external;
    model::Expressions written = call.arguments;
    if (call.result) {
        written.push_back(call.result);
    }
    std::vector<Value> values;
    for (const model::ExpressionPtr& argument : written) {
        values.push_back(evaluate(site.translation, site.environment, *argument));
    }

    const auto op = operationNamed(call.name.text());
    const std::size_t operandCount = op == Op::Atan2 || op == Op::Power ? 2 : 1;
    const auto isNumber = [](const Value& value) { return value.isLeaf() && value.type.isNumeric(); };
    if (op && call.result && call.arguments.size() == operandCount &&
        std::all_of(values.begin(), values.end(), isNumber)) {
        Algebra& algebra = site.algebra();
        assign(site, emitter, *call.result,
               operandCount == 1 ? algebra.apply(*op, realType, values[0])
                                 : algebra.apply(*op, realType, values[0], values[1]));
        return;
    }

    const natives::Native* native = natives::find(call.name.text());
    const auto isRecord = [](const Value& value) { return value.type.is(TypeKind::Record); };
    if (native == nullptr || native->argumentCount != values.size() ||
        std::any_of(values.begin(), values.end(), isRecord)) {
        lack(site.range, "the external function {} is not among those built into Weir", call.name);
    }
    if (emitter == nullptr) {
        callNow(site, *native, values);
    } else {
        callInRun(site, *emitter, call.name, values);
    }
    for (std::size_t position = 0; position < written.size(); ++position) {
        if (isWritable(signature, *written[position])) {
            assign(site, emitter, *written[position], values[position]);
        }
    }
}

} // namespace weir::flatten
