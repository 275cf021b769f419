#include "core/flatten/functions/invocation.h"

#include "core/base/limits.h"
#include "core/flatten/classes/class_facts.h"
#include "core/flatten/expressions/bindings.h"
#include "core/flatten/expressions/constants.h"
#include "core/flatten/functions/function_table.h"
#include "core/flatten/functions/specialisation.h"
#include "core/flatten/statements/execution.h"
#include "core/flatten/values/conversion.h"

namespace weir::flatten {
namespace {

constexpr std::size_t stepsPerCall = 4;

std::vector<Value> runBody(Translation& translation, const Signature& signature, Activation activation) {
    for (Member* member : signature.scope->members) {
        valueOutsideModel(translation, &activation, *member);
    }
    Execution(translation, nullptr).runFunction(signature, activation);
    std::vector<Value> outputs;
    outputs.reserve(signature.outputs.size());
    for (const Member* output : signature.outputs) {
        outputs.push_back(*activation.slotOf(*output).value);
    }
    return outputs;
}

std::optional<std::vector<Value>> tryInline(const Site& site, const Signature& signature, const Activation& inputs) {
    try {
        return runBody(site.translation, signature, inputs);
    } catch (const NotInlinable&) {
        return std::nullopt;
    } catch (const NotConstant&) {
        return std::nullopt;
    } catch (Error& error) {
        if (site.environment.isGuarded) {
            return std::nullopt;
        }
        if (site.environment.activation == nullptr) {
            error.diagnostic().notes.push_back({fmt::format("in this call of {}", signature.name()), site.range});
        }
        throw;
    }
}

} // namespace

Activation bindInputs(const Site& site, const Signature& signature, const std::vector<std::optional<Value>>& inputs) {
    Translation& translation = site.translation;
    Activation activation(*signature.scope);
    for (std::size_t position = 0; position < inputs.size(); ++position) {
        const Member& input = *signature.inputs[position];
        if (inputs[position]) {
            activation.slotOf(input).value = converted(*inputs[position], valueType(translation, *input.type));
        }
    }
    for (Member* input : signature.inputs) {
        const Value value = valueOutsideModel(translation, &activation, *input);
        if (input->dimensions.empty()) {
            continue;
        }
        try {
            activation.slotOf(*input).value =
                fitted(value, value.type, declaredShape(translation, activation, *input, &value), false, site.range,
                       input->name().text());
        } catch (const NotConstant&) {
            // Its declared size depends on another input, which only the run knows. The argument's own size holds.
            continue;
        }
    }
    return activation;
}

CallResult invoke(const Site& site, const Signature& signature, const Activation& inputs) {
    Translation& translation = site.translation;
    FunctionTable& functions = translation.functions;
    // A call costs as much as several turns of a loop.
    for (std::size_t work = 0; work < stepsPerCall; ++work) {
        translation.step(site.range);
    }
    if (functions.callDepth >= limits::callDepth) {
        throw Abandonment{
            {Severity::Invalid,
             fmt::format("calls of {} pass the limit of {} within one another", signature.name(), limits::callDepth),
             site.range}};
    }
    const Raised depth(functions.callDepth);
    const bool isRecursive = functions.activeCalls[&signature] > 0;
    const Raised active(functions.activeCalls[&signature]);

    Activation activation = inputs;
    Variability variability = Variability::Constant;
    for (const Member* input : signature.inputs) {
        variability = std::max(variability, variabilityOf(*activation.slotOf(*input).value));
    }
    bool areKnown = true;
    for (const Member* input : signature.inputs) {
        Value& value = *activation.slotOf(*input).value;
        if (variability <= Variability::Parameter) {
            value = foldParameters(translation, value);
        }
        areKnown = areKnown && isKnown(value);
    }

    CallResult result;
    const bool isWorthTrying = areKnown || !(isRecursive || isSpecialised(translation, signature, activation));
    if (auto outputs = isWorthTrying ? tryInline(site, signature, activation) : std::nullopt) {
        result.outputs = std::move(*outputs);
    } else {
        result = callSpecialised(site, signature, activation, isRecursive);
    }
    for (Value& output : result.outputs) {
        if (variability != Variability::Constant || !isKnown(output)) {
            output = withVariability(output, variability);
        }
    }
    return result;
}

} // namespace weir::flatten
