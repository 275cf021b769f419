#include "core/flatten/statements/assignment.h"

#include "core/flatten/classes/lookup.h"
#include "core/flatten/expressions/references.h"
#include "core/flatten/expressions/subscripts.h"
#include "core/flatten/functions/activation.h"
#include "core/flatten/values/conversion.h"

#include <algorithm>

namespace weir::flatten {
namespace {

Value fittedTo(const Site& site, const Value& target, const Value& value) {
    auto fitting = conformed(value, target);
    if (!fitting) {
        fail(site.range, "{} cannot be assigned to {}", describe(value), describe(target));
    }
    return std::move(*fitting);
}

/// Where a reference with known subscripts leads within a variable: a path of positions to each element it picks.
class Places {
public:
    explicit Places(const Site& site) : site_(site) {}

    /// False if a subscript is known only in a run.
    bool find(const Value& variable, Parts parts) {
        const Subscripts subscripts = evaluateSubscripts(site_, parts.front().subscripts, variable.shape());
        const Value offsets = offsetsOf(site_, variable.shape(), subscripts);
        if (!isKnown(offsets)) {
            return false;
        }
        return std::all_of(offsets.elements().begin(), offsets.elements().end(), [&](const Value& offset) {
            const std::size_t depth = path_.size();
            const Value& element = variable.elements()[static_cast<std::size_t>(offset.number)];
            if (variable.isArray()) {
                path_.push_back(static_cast<std::size_t>(offset.number));
            }
            bool isKnownPlace = true;
            if (parts.size() == 1) {
                paths_.push_back(path_);
            } else {
                path_.push_back(*element.type.detail->positionOf(parts[1].name));
                isKnownPlace = find(element.parts()[path_.back()], parts.subspan(1));
            }
            path_.resize(depth);
            return isKnownPlace;
        });
    }

    void put(Value& variable, const Value& value) const {
        for (std::size_t index = 0; index < paths_.size(); ++index) {
            Value* place = &variable;
            for (const std::size_t position : paths_[index]) {
                place = &place->changeParts()[position];
            }
            *place = value.elements()[index];
        }
    }

private:
    const Site& site_;
    std::vector<std::size_t> path_;
    std::vector<std::vector<std::size_t>> paths_;
};

/// An array with a dimension left open, also within a record, takes the size of what is assigned to it.
bool mayBeResized(const Member& member, const Value& present, const Value& value) {
    if (present.rank() != value.rank() || !converts(value.type, present.type)) {
        return false;
    }
    for (std::size_t position = 0; position < present.rank(); ++position) {
        if (!member.dimensions[position].isOpen() && present.shape()[position] != value.shape()[position]) {
            return false;
        }
    }
    return true;
}

/// The record with an array put into a field that has been empty so far, as one of an open size starts.
std::optional<Value> withFieldGrown(const Value& record, Parts parts, const Value& array) {
    const bool isRecord = record.type.is(TypeKind::Record) && !record.isArray();
    const auto field = isRecord && parts.size() > 1 && parts[1].subscripts.empty()
                           ? record.type.detail->positionOf(parts[1].name)
                           : std::nullopt;
    if (!field || array.parts().empty()) {
        return std::nullopt;
    }
    const Value& present = record.parts()[*field];
    const bool takesIt = parts.size() == 2 && present.elements().empty() && present.rank() == array.rank() &&
                         converts(array.type, present.type);
    const auto grown = takesIt ? converted(array, present.type) : withFieldGrown(present, parts.subspan(1), array);
    if (!grown) {
        return std::nullopt;
    }
    Value changed = record;
    changed.changeParts()[*field] = *grown;
    return changed;
}

void resize(const Site& site, Emitter* emitter, Slot& slot, const Value& value) {
    if (emitter == nullptr) {
        slot.value = value;
        return;
    }
    if (emitter->isNested()) {
        lack(site.range, "an array whose size changes during the run is not supported");
    }
    slot.home = emitter->store(value, site.range);
    slot.value = knownOrHome(value, *slot.home);
}

void assignLocal(const Site& site, Emitter* emitter, const model::Reference& target, const Value& value) {
    Activation& activation = *site.environment.activation;
    const model::ReferencePart& first = target.parts.front();
    const Member* member = lookUp(site.translation, scopeIn(*site.environment.frame), first.name).member;
    if (member == nullptr) {
        failOnName(site.translation, site.environment, first);
    }
    if (&member->owner() != &activation.instance || member->prefixes.causality == model::Causality::Input ||
        member->prefixes.variability == Variability::Constant) {
        fail(first.range, "'{}' is an input or a constant, so it cannot be assigned", first.name);
    }
    Slot& slot = activation.slotOf(*member);
    if (const auto grown = withFieldGrown(*slot.value, target.parts, value)) {
        resize(site, emitter, slot, *grown);
        return;
    }
    const bool isWhole = target.parts.size() == 1 && first.subscripts.empty();
    if (isWhole && !conformed(value, *slot.value) && mayBeResized(*member, *slot.value, value)) {
        resize(site, emitter, slot, converted(value, slot.value->type));
        return;
    }

    const Value place =
        selectWithin(site.translation, site.environment, emitter != nullptr ? *slot.home : *slot.value, target.parts);
    Value fitting = fittedTo(site, place, value);
    Places places(site);
    const bool isKnownPlace = isWhole || places.find(*slot.value, target.parts);
    if (emitter != nullptr) {
        emitter->assign(place, fitting, site.range);
        fitting = knownOrHome(fitting, place);
    }
    if (isWhole) {
        slot.value = std::move(fitting);
    } else if (isKnownPlace) {
        places.put(*slot.value, fitting);
    } else if (emitter != nullptr) {
        slot.value = slot.home;
    } else {
        throw NotInlinable();
    }
}

void assignInModel(const Site& site, Emitter& emitter, const model::Reference& target, const Value& value) {
    Translation& translation = site.translation;
    const Value place = evaluateReference(translation, site.environment, target);
    const Value fitting = fittedTo(site, place, value);
    for (const flat::VariableId id : variablesAssigned(site, place)) {
        if (site.environment.isInWhen) {
            translation.assignInWhen(id);
        }
        emitter.assigned.push_back(id);
    }
    emitter.assign(place, fitting, site.range);
}

} // namespace

void assign(const Site& site, Emitter* emitter, const model::Expression& target, const Value& value) {
    const auto* reference = target.as<model::Reference>();
    if (reference == nullptr || iteratorValue(site.environment, *reference) != nullptr) {
        fail(target.range, "only a variable can be assigned");
    }
    if (site.environment.activation != nullptr) {
        assignLocal(site, emitter, *reference, value);
    } else {
        assignInModel(site, *emitter, *reference, value);
    }
}

std::vector<flat::VariableId> variablesAssigned(const Site& site, const Value& target) {
    const flat::Model& model = site.translation.model;
    std::vector<flat::VariableId> variables;
    for (const ExpressionId leaf : site.algebra().expressionsOf(target)) {
        const bool isChoice = model.expressions.op(leaf) == Op::Select;
        for (const ExpressionId choice : isChoice ? model.expressions.operands(leaf).subspan(1) : std::span(&leaf, 1)) {
            if (model.expressions.op(choice) != Op::Variable) {
                fail(site.range, "only a variable can be given a value here");
            }
            const flat::VariableId id = model.expressions.variableOf(choice);
            const flat::Variable& variable = model.variables[id];
            if (variable.variability <= Variability::Parameter && variable.isFixed) {
                fail(site.range, "'{}' is a parameter, so it cannot be assigned", variable.name);
            }
            variables.push_back(id);
        }
    }
    return variables;
}

} // namespace weir::flatten
