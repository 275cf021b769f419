#include "core/flatten/functions/derivative_annotation.h"

#include "core/flatten/classes/inheritance.h"
#include "core/flatten/functions/function_table.h"

#include <algorithm>

namespace weir::flatten {
namespace {

/// Derivative functions call annotated functions in turn, often the very one they belong to, so the chain must be cut.
/// Beyond it, function bodies are differentiated.
constexpr int deepestDerivative = 3;

struct Annotation {
    const model::Reference* function = nullptr;
    NamePath withoutDerivative;
    NamePath constantInputs;
};

std::optional<Annotation> read(const model::ElementModifier& element) {
    if (element.path.front() != "derivative" || !element.modifier.value ||
        element.modifier.value->as<model::Reference>() == nullptr) {
        return std::nullopt;
    }
    Annotation annotation{element.modifier.value->as<model::Reference>()};
    for (const model::ElementModifier& restriction : element.modifier.elements) {
        const auto* input = restriction.modifier.value ? restriction.modifier.value->as<model::Reference>() : nullptr;
        if (input != nullptr) {
            annotation.withoutDerivative.push_back(input->parts.front().name);
        }
        if (input != nullptr && restriction.path.front() == "zeroDerivative") {
            annotation.constantInputs.push_back(input->parts.front().name);
        }
    }
    return annotation;
}

bool holdsReals(const Value& value) {
    const auto parts = value.parts();
    return value.type.is(TypeKind::Real) ||
           (value.type.is(TypeKind::Record) && std::any_of(parts.begin(), parts.end(), holdsReals));
}

bool lists(const NamePath& names, Name name) {
    return std::find(names.begin(), names.end(), name) != names.end();
}

Value timeDerivative(Algebra& algebra, const Value& value) {
    return mapLeaves(value, [&](const Value& leaf) {
        if (!leaf.type.is(TypeKind::Real)) {
            return leaf;
        }
        return leaf.variability == Variability::Continuous ? algebra.apply(Op::Der, realType, leaf) : Value::real(0);
    });
}

/// The outputs of the derivative function, if the annotation applies.
std::optional<std::vector<Value>> derivativesBy(const Site& site, const Annotation& annotation, Frame& frame,
                                                const Signature& signature, const Activation& inputs) {
    Arguments arguments;
    std::vector<Value> rates;
    for (const Member* input : signature.inputs) {
        const Value& value = *inputs.slots[input->position].value;
        if (lists(annotation.constantInputs, input->name()) && variabilityOf(value) == Variability::Continuous) {
            return std::nullopt;
        }
        arguments.positional.push_back(value);
        if (holdsReals(value) && !lists(annotation.withoutDerivative, input->name())) {
            rates.push_back(timeDerivative(site.algebra(), value));
        }
    }
    const Signature& derivative =
        signatureOf(site.translation, lookUpFunction(site.translation, {&frame}, *annotation.function));
    // A derivative of a higher order has the lower derivatives among its inputs already, and takes only the last.
    const std::size_t room = derivative.inputs.size() - std::min(derivative.inputs.size(), signature.inputs.size());
    if (room < rates.size() && site.translation.functions.derivativeDepth < 2) {
        return std::nullopt;
    }
    arguments.positional.insert(arguments.positional.end(),
                                rates.end() - static_cast<std::ptrdiff_t>(std::min(room, rates.size())), rates.end());
    const Match match = matchArguments(site.translation, derivative, arguments);
    if (!match.problem.empty()) {
        return std::nullopt;
    }
    return callMatched({site.translation, site.environment.guarded(), site.range}, derivative, match).outputs;
}

void pairUp(Algebra& algebra, std::vector<Value>& outputs, const std::vector<Value>& derivatives) {
    const auto realsOf = [](const std::vector<Value>& values) {
        std::vector<Value> reals;
        for (const Value& value : values) {
            forEachLeaf(value, [&](const Value& leaf) {
                if (leaf.type.is(TypeKind::Real)) {
                    reals.push_back(leaf);
                }
            });
        }
        return reals;
    };
    const std::vector<Value> rates = realsOf(derivatives);
    if (rates.size() != realsOf(outputs).size()) {
        return;
    }
    auto rate = rates.begin();
    for (Value& output : outputs) {
        output = mapLeaves(output, [&](const Value& leaf) {
            if (!leaf.type.is(TypeKind::Real)) {
                return leaf;
            }
            const Value& derivative = *rate++;
            return leaf.isKnownLeaf() && derivative.isKnownLeaf() && derivative.number == 0
                       ? leaf
                       : algebra.apply(Op::WithDerivative, realType, leaf, derivative);
        });
    }
}

} // namespace

void attachDerivatives(const Site& site, const Signature& signature, const Activation& inputs,
                       std::vector<Value>& outputs) {
    FunctionTable& functions = site.translation.functions;
    const auto isContinuous = [](const Value& output) { return variabilityOf(output) == Variability::Continuous; };
    if (functions.specialisationDepth > 0 || functions.derivativeDepth >= deepestDerivative ||
        std::none_of(outputs.begin(), outputs.end(), isContinuous)) {
        return;
    }
    const Raised depth(functions.derivativeDepth);
    for (Frame* frame : distinctFrames(*signature.scope)) {
        for (const model::ElementModifier& element : frame->definition().annotation.elements) {
            const auto annotation = read(element);
            if (const auto derivatives =
                    annotation ? derivativesBy(site, *annotation, *frame, signature, inputs) : std::nullopt) {
                pairUp(site.algebra(), outputs, *derivatives);
                return;
            }
        }
    }
}

} // namespace weir::flatten
