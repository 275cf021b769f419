#include "core/flatten/functions/overloading.h"

#include "core/flatten/classes/class_facts.h"
#include "core/flatten/classes/lookup.h"
#include "core/flatten/functions/calls.h"
#include "core/flatten/values/conversion.h"

#include <algorithm>

namespace weir::flatten {
namespace {

using Candidates = std::vector<const Signature*>;

void addCandidates(Translation& translation, Type type, std::string_view spelling, Candidates& candidates) {
    if (!type.is(TypeKind::Record)) {
        return;
    }
    ClassNode* found = findElement(translation, scopeOf(translation, *type.detail->definition), Name(spelling)).type;
    if (found == nullptr) {
        return;
    }
    const auto add = [&](ClassNode& function) {
        const Signature* signature = &signatureOf(translation, function);
        if (signature->outputs.size() != 1) {
            fail(function.definition->nameRange, "an operator's function must have one output");
        }
        const auto isSame = [&](const Signature* other) {
            return other->type->definition == signature->type->definition;
        };
        if (std::none_of(candidates.begin(), candidates.end(), isSame)) {
            candidates.push_back(signature);
        }
    };
    if (unwrap(translation, *found).kind == model::ClassKind::Function) {
        add(*found);
        return;
    }
    Instance& scope = scopeOf(translation, *found);
    for (const model::ClassPtr& nested : scope.frame->definition().classes) {
        add(*findElement(translation, scope, nested->name).type);
    }
}

Candidates candidatesOf(Translation& translation, Type type, std::string_view spelling) {
    Candidates candidates;
    addCandidates(translation, type, spelling, candidates);
    return candidates;
}

/// Calls the one candidate that fits, if one does.
std::optional<Value> callFitting(const Site& site, const Candidates& candidates, const Arguments& arguments) {
    const Signature* chosen = nullptr;
    Match fitting;
    for (const Signature* candidate : candidates) {
        Match match = matchArguments(site.translation, *candidate, arguments);
        if (!match.problem.empty() || !match.repetition.empty()) {
            continue;
        }
        if (chosen != nullptr) {
            fail(site.range, "both {} and {} fit here", fullName(*chosen->type), fullName(*candidate->type));
        }
        chosen = candidate;
        fitting = std::move(match);
    }
    return chosen == nullptr ? std::nullopt : std::optional(callMatched(site, *chosen, fitting).outputs.front());
}

Value requireType(const Site& site, Value value, Type type, std::string_view spelling) {
    if (value.isArray() || !converts(value.type, type)) {
        fail(site.range, "the operator '{}' must give {}, but gives {}", spelling, describe(type), describe(value));
    }
    return value;
}

} // namespace

std::optional<Value> applyOverloaded(const Site& site, std::string_view spelling, std::span<const Value> operands,
                                     Construction construction) {
    Candidates candidates;
    for (const Value& operand : operands) {
        addCandidates(site.translation, operand.type, spelling, candidates);
    }
    const Arguments arguments{{operands.begin(), operands.end()}, {}};
    auto result = callFitting(site, candidates, arguments);
    for (std::size_t side = 0; !result && construction == Construction::Implicit && side < operands.size(); ++side) {
        const Type other = operands[1 - side].type;
        if (const auto made = applyConstructor(site, other, {{operands[side]}, {}})) {
            Arguments converted = arguments;
            converted.positional[side] = *made;
            result = callFitting(site, candidates, converted);
        }
    }
    return result;
}

std::optional<Value> applyConstructor(const Site& site, Type record, const Arguments& arguments) {
    const auto made = callFitting(site, candidatesOf(site.translation, record, "constructor"), arguments);
    return made ? std::optional(requireType(site, *made, record, "constructor")) : std::nullopt;
}

Value overloadedString(const Site& site, const Arguments& arguments) {
    const Value& record = arguments.positional.front();
    const auto text = callFitting(site, candidatesOf(site.translation, record.type, "String"), arguments);
    if (!text) {
        fail(site.range, "{} has no operator 'String' that fits here", describe(record));
    }
    return requireType(site, *text, stringType, "String");
}

Value zeroOf(const Site& site, Type record) {
    const auto zero = callFitting(site, candidatesOf(site.translation, record, "0"), {});
    if (!zero) {
        fail(site.range, "{} has no operator '0'", describe(record));
    }
    return requireType(site, *zero, record, "0");
}

bool hasOperator(Translation& translation, Type record, std::string_view spelling) {
    return !candidatesOf(translation, record, spelling).empty();
}

} // namespace weir::flatten
