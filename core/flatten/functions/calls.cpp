#include "core/flatten/functions/calls.h"

#include "core/flatten/builtins/builtin.h"
#include "core/flatten/classes/class_facts.h"
#include "core/flatten/classes/class_rules.h"
#include "core/flatten/classes/copies.h"
#include "core/flatten/classes/lookup.h"
#include "core/flatten/classes/members.h"
#include "core/flatten/expressions/evaluate.h"
#include "core/flatten/expressions/references.h"
#include "core/flatten/functions/derivative_annotation.h"
#include "core/flatten/functions/function_table.h"
#include "core/flatten/functions/invocation.h"
#include "core/flatten/functions/overloading.h"
#include "core/flatten/functions/partial_derivative.h"
#include "core/flatten/functions/resources.h"
#include "core/flatten/values/conversion.h"

#include <algorithm>

namespace weir::flatten {
namespace {

using model::ClassKind;

/// `a.b.f` or `a.Package.f`, where `a` and `b` are scalar components of the model.
ClassNode& functionThroughComponents(Translation& translation, Head head) {
    while (head.element.member != nullptr && head.parts.size() > 1) {
        const model::ReferencePart& part = head.parts.front();
        Member& member = standsFor(translation, *head.element.member);
        if (!member.owner().isInModel() || head.element.member->declaration->condition ||
            resolve(translation, member).isPrimitive() || !member.dimensions.empty()) {
            fail(part.range, "a function can be reached only through components that are scalar and unconditional");
        }
        head.parts = head.parts.subspan(1);
        Instance& instance = elementOf(translation, expand(translation, member), 0);
        head.element = findElement(translation, instance, head.parts.front().name);
        if (head.element.type == nullptr) {
            head.element = {&memberAfterDot(translation, instance, head.parts.front())};
        } else if (head.element.type->isProtected || head.element.type->definition->isOperator ||
                   head.element.type->definition->kind == ClassKind::Operator) {
            fail(head.parts.front().range, "'{}' cannot be reached through a component", head.parts.front().name);
        }
    }
    for (const model::ReferencePart& part : head.parts.subspan(1)) {
        if (head.element.type != nullptr) {
            head.element = lookInside(translation, *head.element.type, part.name, part.range);
        }
    }
    if (head.element.type == nullptr) {
        fail(head.parts.back().range, "'{}' is a component, where a function is needed", head.element.member->name());
    }
    return *head.element.type;
}

bool isFunctionArgument(Translation& translation, const Head& head) {
    return head.element.member != nullptr && head.parts.size() == 1 && !head.element.member->owner().isInModel() &&
           resolve(translation, *head.element.member).facts().kind == ClassKind::Function;
}

ClassNode& classCalled(Translation& translation, const Environment& environment, const Head& head) {
    if (!head.element) {
        const model::ReferencePart& first = head.parts.front();
        NamePath names = builtinNames();
        const NamePath visible = visibleNames(translation, scopeIn(*environment.frame));
        names.insert(names.end(), visible.begin(), visible.end());
        failUnknown(first.range, fmt::format("no function named '{}'", first.name), first.name, names);
    }
    return functionThroughComponents(translation, head);
}

CallResult callFunction(const Site& site, ClassNode& function, const Arguments& arguments) {
    const ClassFacts& facts = unwrap(site.translation, function);
    if (facts.isPartial) {
        fail(site.range, "{} is partial, so it cannot be called", fullName(*facts.body));
    }
    if (facts.body->definition->form == model::ClassForm::Derivative) {
        return callPartialDerivative(site, *facts.body, arguments);
    }
    const Signature& signature = signatureOf(site.translation, function);
    const Match match = matchArguments(site.translation, signature, arguments);
    if (!match.problem.empty()) {
        throw Error(site.range, match.problem);
    }
    if (isResourceLoader(signature)) {
        return {{locateResource(site, *match.inputs.front())}};
    }
    return callMatched(site, signature, match);
}

/// Its arguments go to the inputs that are not bound yet.
CallResult callFunctionValue(const Site& site, const Value& function, Arguments given) {
    const TypeDetail& closure = *function.type.detail;
    Arguments arguments{{}, std::move(given.named)};
    auto next = given.positional.begin();
    for (const Member* input : signatureOf(site.translation, *closure.definition).inputs) {
        if (const auto bound = closure.positionOf(input->name())) {
            arguments.named.emplace_back(input->name(), function.parts()[*bound]);
        } else if (next != given.positional.end()) {
            arguments.named.emplace_back(input->name(), *next++);
        }
    }
    if (next != given.positional.end()) {
        fail(site.range, "{} is given too many arguments", closure.name);
    }
    return callFunction(site, *closure.definition, arguments);
}

Value toEnumeration(const Site& site, Type type, const Arguments& arguments) {
    if (arguments.positional.size() != 1 || !arguments.named.empty() ||
        !arguments.positional[0].type.is(TypeKind::Integer)) {
        fail(site.range, "{} takes one Integer", describe(type));
    }
    std::vector<Value> literals;
    for (std::size_t position = 1; position <= type.detail->members.size(); ++position) {
        literals.push_back(Value::known(type, static_cast<double>(position)));
    }
    return mapLeaves(arguments.positional[0], [&](const Value& index) {
        Value literal = literals.empty() ? index : site.algebra().select(index, literals);
        if (literals.empty() || (index.isKnownLeaf() && literal.expression && !site.environment.isGuarded)) {
            fail(site.range, "{} has no literal number {}", describe(type), index.number);
        }
        return literal;
    });
}

CallResult callClass(const Site& site, ClassNode& type, const Arguments& arguments) {
    const ClassFacts& facts = factsOf(site.translation, type);
    if (facts.primitive && facts.primitive->is(TypeKind::Enumeration)) {
        return {{toEnumeration(site, *facts.primitive, arguments)}};
    }
    if (facts.primitive && facts.primitive->is(TypeKind::Object)) {
        ClassNode* constructor =
            findElement(site.translation, scopeOf(site.translation, *facts.body), Name("constructor")).type;
        if (constructor == nullptr) {
            fail(site.range, "the external object {} has no constructor", type.definition->name);
        }
        return callFunction(site, *constructor, arguments);
    }
    if (facts.body->definition->kind == ClassKind::Record) {
        if (auto made = applyConstructor(site, valueType(site.translation, type), arguments)) {
            return {{std::move(*made)}};
        }
    } else if (facts.kind != ClassKind::Function) {
        fail(site.range, "{} is a {}, so it cannot be called", type.definition->name, describe(facts.kind));
    }
    return callFunction(site, type, arguments);
}

CallResult callOnce(const Site& site, const Signature& signature, const std::vector<std::optional<Value>>& inputs) {
    Activation activation = bindInputs(site, signature, inputs);
    if (signature.type->unwrapped->kind != ClassKind::Function) {
        return {{recordOf(site.translation, activation, valueType(site.translation, *signature.type))}};
    }
    CallResult result = invoke(site, signature, activation);
    attachDerivatives(site, signature, activation, result.outputs);
    return result;
}

} // namespace

Arguments evaluateArguments(Translation& translation, const Environment& environment, const model::Call& call) {
    Arguments arguments;
    for (const model::ExpressionPtr& argument : call.arguments) {
        arguments.positional.push_back(evaluate(translation, environment, *argument));
    }
    for (const model::NamedArgument& argument : call.namedArguments) {
        arguments.named.emplace_back(argument.name, evaluate(translation, environment, *argument.value));
    }
    return arguments;
}

std::optional<std::string> builtinName(Translation& translation, const Environment& environment,
                                       const model::Call& call) {
    const auto& parts = call.function.parts;
    if (parts.size() == 1 && parts.front().range.text() == "String") {
        // Within an operator record, the name without quotes does not mean its operator 'String'.
        return "String";
    }
    const Element first = lookUp(translation, scopeIn(*environment.frame), parts.front().name, call.function.isGlobal);
    // A variable named `min` or `delay` does not hide the function of that name.
    const bool isOnlyVariable = parts.size() == 1 && first.member != nullptr &&
                                findBuiltin(parts.front().name.text()) != nullptr &&
                                !isFunctionArgument(translation, {first, parts});
    if (first && !isOnlyVariable && (first.type == nullptr || !first.type->predefined)) {
        return std::nullopt;
    }
    return parts.size() == 1 ? parts.front().name.text() : parts.front().name.text() + "." + parts.back().name.text();
}

CallResult evaluateCall(Translation& translation, const Environment& environment, const model::Call& call,
                        SourceRange range) {
    const Site site{translation, environment, range};
    if (const auto name = builtinName(translation, environment, call)) {
        if (const Builtin builtin = findBuiltin(*name)) {
            return {{builtin({site, call})}};
        }
    }
    const Head head = findHead(translation, environment, call.function);
    if (!call.iterators.empty()) {
        fail(range, "only sum, product, min, max and array can take a 'for'");
    }
    if (isFunctionArgument(translation, head)) {
        return callFunctionValue(site, evaluateReference(translation, environment, call.function),
                                 evaluateArguments(translation, environment, call));
    }
    ClassNode& type = classCalled(translation, environment, head);
    return callClass(site, type, evaluateArguments(translation, environment, call));
}

std::vector<Value> outputsFor(Translation& translation, const Environment& environment, const model::Tuple& tuple,
                              const model::Expression& call) {
    if (call.as<model::Call>() == nullptr) {
        fail(call.range, "only a function can give values to a list in brackets");
    }
    std::vector<Value> outputs = evaluateCall(translation, environment, *call.as<model::Call>(), call.range).outputs;
    if (outputs.size() < tuple.elements.size()) {
        fail(call.range, "this gives {} values, where {} are taken", outputs.size(), tuple.elements.size());
    }
    return outputs;
}

CallResult callMatched(const Site& site, const Signature& signature, const Match& match) {
    if (match.repetition.empty()) {
        return callOnce(site, signature, match.inputs);
    }
    if (signature.type->unwrapped->kind == ClassKind::Function && signature.outputs.size() != 1) {
        fail(site.range, "only a function with one output can be applied element by element");
    }
    std::vector<Value> results;
    for (std::size_t offset = 0; offset < elementCount(match.repetition); ++offset) {
        std::vector<std::optional<Value>> inputs = match.inputs;
        for (std::size_t position = 0; position < inputs.size(); ++position) {
            if (inputs[position] && inputs[position]->rank() > signature.inputs[position]->dimensions.size()) {
                inputs[position] = subarray(*inputs[position], match.repetition.size(), offset);
            }
        }
        results.push_back(callOnce(site, signature, inputs).outputs.front());
    }
    ClassNode& type = signature.outputs.empty() ? *signature.type : *signature.outputs.front()->type;
    return {{stack(match.repetition, std::move(results), site.range, valueType(site.translation, type))}};
}

ClassNode& lookUpFunction(Translation& translation, const Environment& environment, const model::Reference& name) {
    ClassNode& type = classCalled(translation, environment, findHead(translation, environment, name));
    if (unwrap(translation, type).kind != ClassKind::Function) {
        fail(name.parts.back().range, "{} is no function", type.definition->name);
    }
    return type;
}

Value functionValue(Translation& translation, ClassNode& function, NamePath boundInputs,
                    std::vector<Value> boundValues) {
    const std::pair<const ClassNode*, std::string> key(&function, dotted(boundInputs));
    const TypeDetail detail{function.definition->name, std::move(boundInputs), &function};
    const TypeDetail& kept = translation.functions.closures.try_emplace(key, detail).first->second;
    return Value::composite({TypeKind::Function, &kept}, std::move(boundValues));
}

Value applyPartially(Translation& translation, const Environment& environment,
                     const model::PartialApplication& application) {
    const Value function =
        isFunctionArgument(translation, findHead(translation, environment, application.function))
            ? evaluateReference(translation, environment, application.function)
            : functionValue(translation, lookUpFunction(translation, environment, application.function), {}, {});
    ClassNode& definition = *function.type.detail->definition;
    NamePath names = function.type.detail->members;
    std::vector<Value> values(function.parts().begin(), function.parts().end());
    const auto& inputs = signatureOf(translation, definition).inputs;
    for (const model::NamedArgument& argument : application.namedArguments) {
        if (std::none_of(inputs.begin(), inputs.end(),
                         [&](const Member* input) { return input->name() == argument.name; })) {
            fail(argument.range, "{} has no input named '{}'", definition.definition->name, argument.name);
        }
        names.push_back(argument.name);
        values.push_back(evaluate(translation, environment, *argument.value));
    }
    return functionValue(translation, definition, std::move(names), std::move(values));
}

} // namespace weir::flatten
