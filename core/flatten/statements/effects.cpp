#include "core/flatten/statements/effects.h"

#include "core/flatten/builtins/builtin.h"
#include "core/flatten/classes/predefined.h"
#include "core/flatten/expressions/constants.h"
#include "core/flatten/expressions/evaluate.h"
#include "core/flatten/functions/calls.h"
#include "core/flatten/statements/assignment.h"
#include "core/flatten/values/conversion.h"

namespace weir::flatten {
namespace {

Value messageOf(const BuiltinCall& call, const model::Expression& written) {
    return evaluateScalar(call.translation, call.environment.guarded().withoutEvents(), written, stringType,
                          "the message");
}

flat::Statements assertion(const BuiltinCall& call) {
    Translation& translation = call.translation;
    Algebra& algebra = call.algebra();
    const auto written = call.arguments({"condition", "message", "level"}, 2);
    const bool isInFunction = call.environment.activation != nullptr;
    const Value holds = isInFunction
                            ? evaluateCondition(translation, call.environment, *written[0])
                            : evaluateScalar(translation, call.environment, *written[0], booleanType, "a condition");
    const bool isSure = holds.isKnownLeaf() && holds.number != 0;
    if (isSure && isInFunction) {
        return {};
    }
    const Value message = messageOf(call, *written[1]);
    Value isWarning = Value::boolean(false);
    if (written[2] != nullptr) {
        const Type levels = *predefinedType(translation.tree, Name("AssertionLevel"))->predefined;
        const Value level = evaluateScalar(translation, call.environment, *written[2], levels, "the level");
        isWarning = algebra.apply(Op::Equal, booleanType, foldParameters(translation, level), Value::integer(1));
    }
    if (isSure) {
        return {};
    }
    if (isInFunction && !call.environment.isGuarded && holds.isKnownLeaf() && message.isKnownLeaf() &&
        isWarning.isKnownLeaf()) {
        if (isWarning.number == 0) {
            fail(call.range, "{}", algebra.textOf(message));
        }
        translation.diagnostics.warning(call.range, algebra.textOf(message));
        translation.influences.noteMessage();
        return {};
    }
    const auto at = [&](bool warns) {
        return flat::Statements{
            {flat::Assert{algebra.expressionOf(holds), algebra.expressionOf(message), warns}, call.range}};
    };
    return isWarning.isKnownLeaf()
               ? at(isWarning.number != 0)
               : flat::Statements{{flat::Branch{isWarning.expression, at(true), at(false)}, call.range}};
}

flat::Statements reinitialisation(const BuiltinCall& call) {
    const auto values = call.values({"x", "expr"});
    if (!call.environment.isInWhen) {
        fail(call.range, "reinit can only be used within a when");
    }
    const auto value = conformed(values[1], values[0]);
    if (!values[0].type.is(TypeKind::Real) || !value) {
        fail(call.range, "reinit takes a Real variable and a value that fits it, but is given {} and {}",
             describe(values[0]), describe(values[1]));
    }
    const std::vector<flat::VariableId> states = variablesAssigned(call, values[0]);
    if (states.size() != value->elements().size()) {
        lack(call.range, "reinit of an element whose subscript changes during the run is not supported");
    }
    flat::Statements statements;
    for (std::size_t index = 0; index < states.size(); ++index) {
        statements.push_back(
            {flat::Reinit{states[index], call.algebra().expressionOf(value->elements()[index])}, call.range});
    }
    return statements;
}

} // namespace

flat::Statements effectsOf(Translation& translation, const Environment& environment,
                           const model::Expression& invocation) {
    const model::Call& written = *invocation.as<model::Call>();
    const BuiltinCall call{{translation, environment, invocation.range}, written};
    const auto name = builtinName(translation, environment, written);
    if (name == "assert") {
        return assertion(call);
    }
    if (name == "reinit") {
        return reinitialisation(call);
    }
    if (name == "terminate") {
        if (environment.activation != nullptr) {
            fail(call.range, "terminate cannot be used in a function");
        }
        return {{flat::Terminate{call.algebra().expressionOf(messageOf(call, *call.arguments({"message"}, 1)[0]))},
                 call.range}};
    }
    const ExpressionId left = evaluateCall(translation, environment, written, call.range).call;
    return left ? flat::Statements{{flat::Invoke{left}, call.range}} : flat::Statements();
}

} // namespace weir::flatten
