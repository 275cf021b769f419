#include "core/flatten/links/terminal_rules.h"

#include "core/flatten/classes/class_facts.h"
#include "core/flatten/classes/class_rules.h"
#include "core/flatten/classes/copies.h"
#include "core/flatten/classes/lookup.h"
#include "core/flatten/classes/members.h"
#include "core/flatten/functions/activation.h"
#include "core/flatten/functions/signature.h"

namespace weir::flatten {
namespace {

using model::Coupling;

struct Census {
    std::size_t potentials = 0;
    std::size_t flows = 0;
    std::size_t streams = 0;
};

/// How many equations the type's `equalityConstraint` stands for.
std::size_t degreesOfFreedom(Translation& translation, ClassNode& constraint) {
    const Signature& signature = signatureOf(translation, constraint);
    if (signature.inputs.size() != 2 || signature.outputs.size() != 1) {
        fail(constraint.definition->nameRange, "an equalityConstraint must have two inputs and one output");
    }
    Activation activation(*signature.scope);
    return elementCount(declaredShape(translation, activation, *signature.outputs.front(), nullptr));
}

/// Counts the first element of the member, `copies` times over.
void count(Translation& translation, Member& member, std::size_t copies, Census& census) {
    if (member.prefixes.variability <= Variability::Parameter || member.facts().isExpandable()) {
        return;
    }
    if (ClassNode* constraint = equalityConstraintOf(translation, member)) {
        const std::size_t perValue = elementCount(std::span(member.shape).last(member.facts().dimensions.size()));
        census.potentials += copies / std::max<std::size_t>(perValue, 1) * degreesOfFreedom(translation, *constraint);
    } else if (member.isPrimitive() && member.prefixes.coupling != Coupling::Potential) {
        (member.prefixes.coupling == Coupling::Flow ? census.flows : census.streams) += copies;
    } else if (member.isPrimitive()) {
        census.potentials += member.prefixes.causality == model::Causality::None ? copies : 0;
    } else if (!member.elements.empty()) {
        Census inner;
        for (Member* field : contentsOf(translation, {&member}).instance.members) {
            if (exists(translation, *field) && hasStorage(resolve(translation, *field))) {
                count(translation, *field, elementCount(expand(translation, *field).shape), inner);
            }
        }
        if (member.facts().isTerminal() && inner.streams > 0 && inner.flows != 1) {
            fail(member.range(), "the terminal '{}' has stream variables, so it must have exactly one flow",
                 member.name());
        }
        census.potentials += copies * inner.potentials;
        census.flows += copies * inner.flows;
        census.streams += member.facts().isTerminal() ? 0 : copies * inner.streams;
    }
}

} // namespace

ClassNode* equalityConstraintOf(Translation& translation, const Member& member) {
    ClassNode& type = *member.type;
    const auto find = [&](ClassNode& body) {
        return body.predefined ? nullptr
                               : findElement(translation, scopeOf(translation, body), Name("equalityConstraint")).type;
    };
    if (!type.isOverdetermined) {
        type.isOverdetermined = find(*member.facts().body) != nullptr;
    }
    return *type.isOverdetermined ? find(*member.facts().body) : nullptr;
}

void checkTerminal(Translation& translation, Member& terminal) {
    const Member* holder = terminal.owner().member;
    if (!isStrict(*terminal.type->definition) || (holder != nullptr && holder->facts().isTerminal())) {
        return;
    }
    Census census;
    count(translation, terminal, terminal.isPrimitive() ? elementCount(terminal.shape) : 1, census);
    if (census.flows + census.potentials > 0 && !terminal.isProtected &&
        terminal.frame->definition().kind == model::ClassKind::Block) {
        fail(terminal.range(), "the terminals of a block hold only inputs and outputs, but '{}' has other variables",
             terminal.name());
    }
    if (census.potentials != census.flows) {
        fail(terminal.range(), "the terminal '{}' has {} potentials and {} flows, and must have as many of each",
             terminal.name(), census.potentials, census.flows);
    }
}

} // namespace weir::flatten
