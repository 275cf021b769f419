#include "core/flatten/functions/signature.h"

#include "core/flatten/classes/class_facts.h"
#include "core/flatten/classes/inheritance.h"
#include "core/flatten/classes/members.h"
#include "core/flatten/functions/function_table.h"
#include "core/flatten/values/conversion.h"

#include <algorithm>

namespace weir::flatten {
namespace {

bool isSettableField(const Member& field) {
    const bool isFinal = std::any_of(field.modification.begin(), field.modification.end(),
                                     [](const Layer& each) { return each.isFinal; });
    const bool isFixed = isFinal || field.prefixes.variability == Variability::Constant;
    return !field.isProtected && !(isFixed && valueLayer(field.modification) != nullptr);
}

void listVariables(Translation& translation, Signature& signature, bool isRecord) {
    for (Member* member : signature.scope->members) {
        const model::Causality causality = resolve(translation, *member).prefixes.causality;
        if (isRecord ? isSettableField(*member) : causality == model::Causality::Input) {
            signature.inputs.push_back(member);
        } else if (causality == model::Causality::Output) {
            signature.outputs.push_back(member);
        } else if (!isRecord && !member->isProtected) {
            fail(member->range(), "'{}' must be an input, an output or protected, since it is in a function",
                 member->name());
        }
    }
}

void findBody(Signature& signature) {
    for (Frame* frame : distinctFrames(*signature.scope)) {
        const model::Class& definition = frame->definition();
        signature.isImpure = signature.isImpure || definition.purity == model::Purity::Impure;
        if (definition.algorithms.empty() && !definition.external) {
            continue;
        }
        if (signature.bodyFrame != nullptr) {
            fail(signature.type->definition->nameRange, "the function {} has more than one body", signature.name());
        }
        signature.bodyFrame = frame;
    }
}

std::string placeArguments(const Signature& signature, const Arguments& arguments, Match& match) {
    const auto& inputs = signature.inputs;
    if (arguments.positional.size() > inputs.size()) {
        return fmt::format("{} takes at most {} arguments, but {} are given", signature.name(), inputs.size(),
                           arguments.positional.size());
    }
    match.inputs.assign(arguments.positional.begin(), arguments.positional.end());
    match.inputs.resize(inputs.size());
    for (const auto& named : arguments.named) {
        const auto input =
            std::find_if(inputs.begin(), inputs.end(), [&](const Member* each) { return each->name() == named.first; });
        if (input == inputs.end()) {
            return fmt::format("{} has no input named '{}'", signature.name(), named.first);
        }
        std::optional<Value>& place = match.inputs[static_cast<std::size_t>(input - inputs.begin())];
        if (place) {
            return fmt::format("the input '{}' of {} is given twice", named.first, signature.name());
        }
        place = named.second;
    }
    return {};
}

std::string checkArgument(Translation& translation, const Signature& signature, const Member& input, const Value& value,
                          Shape& repetition) {
    const Type type = valueType(translation, *input.type);
    const std::size_t rank = input.dimensions.size();
    const bool isUntoldEmpty = value.elements().empty() && rank > value.rank();
    if (!converts(value.type, type) || (value.rank() < rank && !isUntoldEmpty)) {
        return fmt::format("the input '{}' of {} is {}{}, but is given {}", input.name(), signature.name(),
                           describe(type), rank == 0 ? "" : fmt::format(" with {} dimensions", rank), describe(value));
    }
    if (value.rank() > rank) {
        const Shape leading(value.shape().begin(), value.shape().end() - static_cast<std::ptrdiff_t>(rank));
        if (!repetition.empty() && repetition != leading) {
            return fmt::format("{} is applied element by element to arrays of different sizes, {} and {}",
                               signature.name(), describe(repetition), describe(leading));
        }
        repetition = leading;
    }
    return {};
}

} // namespace

const Signature& signatureOf(Translation& translation, ClassNode& type) {
    Instance& scope = scopeOf(translation, type);
    auto& signatures = translation.functions.signatures;
    if (const auto known = signatures.find(&scope); known != signatures.end()) {
        return known->second;
    }
    Signature signature{scope.type, &scope};
    listVariables(translation, signature, unwrap(translation, type).kind != model::ClassKind::Function);
    findBody(signature);
    return signatures.emplace(&scope, std::move(signature)).first->second;
}

Match matchArguments(Translation& translation, const Signature& signature, const Arguments& arguments) {
    Match match;
    match.problem = placeArguments(signature, arguments, match);
    for (std::size_t position = 0; match.problem.empty() && position < signature.inputs.size(); ++position) {
        const Member& input = *signature.inputs[position];
        if (match.inputs[position]) {
            match.problem = checkArgument(translation, signature, input, *match.inputs[position], match.repetition);
        } else if (valueLayer(input.modification) == nullptr && (input.isPrimitive() || input.modification.empty())) {
            match.problem = fmt::format("{} needs a value for its input '{}'", signature.name(), input.name());
        }
    }
    return match;
}

} // namespace weir::flatten
