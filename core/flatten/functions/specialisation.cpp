#include "core/flatten/functions/specialisation.h"

#include "core/flatten/classes/class_facts.h"
#include "core/flatten/expressions/constants.h"
#include "core/flatten/functions/function_table.h"
#include "core/flatten/statements/execution.h"
#include "core/flatten/values/conversion.h"

#include <algorithm>

namespace weir::flatten {
namespace {

/// Which known arguments become part of the function, and are not passed in a run.
enum class Fixing { None, Structural, All };

class Pattern {
public:
    Pattern(Translation& translation, const Signature& signature, const Activation& activation, Fixing fixing)
        : fixing_(fixing) {
        append(&signature);
        append(fixing);
        for (const Member* input : signature.inputs) {
            inputs.push_back(mapLeaves(*activation.slots[input->position].value, [&](const Value& leaf) {
                return isEligible(leaf) ? foldParameters(translation, leaf) : leaf;
            }));
            describe(inputs.back());
        }
    }

    bool isFixed(const Value& leaf) const { return isEligible(leaf) && leaf.isKnownLeaf(); }

    std::vector<Value> inputs;
    std::string key;

private:
    bool isEligible(const Value& leaf) const {
        return fixing_ == Fixing::All || (fixing_ == Fixing::Structural && !leaf.type.is(TypeKind::Real));
    }

    template <typename Plain>
    void append(Plain plain) {
        const auto bytes = std::as_bytes(std::span(&plain, 1));
        key.append(reinterpret_cast<const char*>(bytes.data()), bytes.size());
    }

    void describe(const Value& value) {
        if (value.isLeaf()) {
            append(value.type.kind);
            append(isFixed(value));
            append(isFixed(value) ? value.number : 0);
            return;
        }
        append(value.type.is(TypeKind::Function) ? value.type.detail : nullptr);
        append(value.rank());
        for (const int size : value.shape()) {
            append(size);
        }
        for (const Value& part : value.parts()) {
            describe(part);
        }
    }

    Fixing fixing_;
};

bool hasOpenDimension(const Member* member) {
    return std::any_of(member->dimensions.begin(), member->dimensions.end(), std::mem_fn(&Dimension::isOpen));
}

std::vector<Value> homesOfOutputs(const Signature& signature, Activation& activation) {
    std::vector<Value> homes;
    homes.reserve(signature.outputs.size());
    for (const Member* output : signature.outputs) {
        homes.push_back(*activation.slotOf(*output).home);
    }
    return homes;
}

/// Gives locals to each variable that changes or that is costly to compute again.
void declareVariables(Translation& translation, const Signature& signature, Activation& activation, Emitter& emitter) {
    const std::unordered_set<Name> changed = variablesChangedBy(signature);
    for (Member* member : signature.scope->members) {
        const model::Causality causality = member->prefixes.causality;
        const Value value = valueOutsideModel(translation, &activation, *member);
        if (causality == model::Causality::Output ||
            (causality == model::Causality::None && (changed.contains(member->name()) || !isKnown(value)))) {
            Slot& slot = activation.slotOf(*member);
            slot.home = emitter.store(value, member->range(), Emitter::Freshness::Untouched);
            slot.value = knownOrHome(value, *slot.home);
        }
    }
}

void build(Translation& translation, const Signature& signature, const Pattern& pattern,
           Specialisation& specialisation) {
    const Raised depth(translation.functions.specialisationDepth);
    const flat::ExpressionPool& pool = translation.model.expressions;
    flat::Function function = translation.model.functions[specialisation.id];
    Emitter emitter(translation, function.locals, function.body);
    Activation activation(*signature.scope);
    for (std::size_t position = 0; position < signature.inputs.size(); ++position) {
        activation.slotOf(*signature.inputs[position]).value =
            mapLeaves(pattern.inputs[position], [&](const Value& leaf) {
                if (pattern.isFixed(leaf)) {
                    return Value::known(leaf.type, leaf.number);
                }
                Value home = emitter.newHome(leaf);
                function.inputs.push_back(pool.localOf(home.expression));
                return home;
            });
    }
    // A recursive call needs the shapes of the outputs, and may come as early as their declared values.
    for (Member* output : signature.outputs) {
        if (output->isPrimitive() && !hasOpenDimension(output)) {
            specialisation.outputs.push_back(filled(declaredShape(translation, activation, *output, nullptr),
                                                    Value::known(*output->facts().primitive, 0), output->range()));
        }
    }
    declareVariables(translation, signature, activation, emitter);
    specialisation.outputs = homesOfOutputs(signature, activation);

    Execution(translation, &emitter).runFunction(signature, activation);

    specialisation.outputs = homesOfOutputs(signature, activation);
    for (const Value& output : specialisation.outputs) {
        forEachLeaf(output, [&](const Value& leaf) { function.outputs.push_back(pool.localOf(leaf.expression)); });
    }
    function.isImpure = function.isImpure || emitter.hasEffects;
    translation.model.functions[specialisation.id] = std::move(function);
}

const Specialisation& specialise(Translation& translation, const Signature& signature, const Pattern& pattern) {
    auto& known = translation.functions.specialisations;
    const auto [entry, isNew] = known.try_emplace(pattern.key);
    Specialisation& specialisation = entry->second;
    if (isNew) {
        specialisation.id = translation.model.functions.add({.name = fullName(*signature.type),
                                                             .isImpure = signature.isImpure,
                                                             .range = signature.type->definition->nameRange});
        try {
            build(translation, signature, pattern, specialisation);
        } catch (const Error&) {
            known.erase(pattern.key);
            throw;
        }
    }
    return specialisation;
}

CallResult callWith(Translation& translation, const Signature& signature, const Pattern& pattern) {
    const Specialisation& specialisation = specialise(translation, signature, pattern);
    if (specialisation.outputs.size() != signature.outputs.size() ||
        (translation.functions.activeCalls[&signature] > 1 &&
         std::any_of(signature.outputs.begin(), signature.outputs.end(), hasOpenDimension))) {
        lack(signature.type->definition->nameRange,
             "{} calls itself during the run before the size of its result is known, which is not supported",
             signature.name());
    }
    flat::ExpressionPool& pool = translation.model.expressions;
    std::vector<ExpressionId> arguments;
    for (const Value& input : pattern.inputs) {
        forEachLeaf(input, [&](const Value& leaf) {
            if (!pattern.isFixed(leaf)) {
                arguments.push_back(translation.algebra.expressionOf(leaf));
            }
        });
    }
    CallResult result{{}, pool.call(specialisation.id, arguments)};
    std::size_t next = 0;
    for (const Value& output : specialisation.outputs) {
        result.outputs.push_back(mapLeaves(output, [&](const Value& leaf) {
            return Value::symbolic(leaf.type, pool.result(result.call, next++, flatType(leaf.type)), leaf.variability);
        }));
    }
    return result;
}

} // namespace

bool isSpecialised(Translation& translation, const Signature& signature, const Activation& inputs) {
    const auto& known = translation.functions.specialisations;
    return !known.empty() && known.contains(Pattern(translation, signature, inputs, Fixing::Structural).key);
}

CallResult callSpecialised(const Site& site, const Signature& signature, const Activation& inputs, bool isRecursive) {
    Translation& translation = site.translation;
    try {
        return callWith(translation, signature,
                        Pattern(translation, signature, inputs, isRecursive ? Fixing::None : Fixing::Structural));
    } catch (const NotConstant& error) {
        if (isRecursive) {
            throw unsupportedAtRunTime(error);
        }
    }
    try {
        // A size depends on a Real argument, which a parameter may still decide.
        return callWith(translation, signature, Pattern(translation, signature, inputs, Fixing::All));
    } catch (const NotConstant& error) {
        throw unsupportedAtRunTime(error);
    }
}

} // namespace weir::flatten
