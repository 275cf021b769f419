#include "core/flatten/classes/members.h"

#include "core/base/limits.h"
#include "core/flatten/classes/class_facts.h"
#include "core/flatten/classes/class_rules.h"
#include "core/flatten/classes/inheritance.h"
#include "core/flatten/classes/inner_outer.h"
#include "core/flatten/classes/lookup.h"
#include "core/flatten/classes/redeclaration.h"
#include "core/flatten/expressions/bindings.h"
#include "core/flatten/expressions/constants.h"
#include "core/flatten/expressions/evaluate.h"
#include "core/flatten/expressions/iteration.h"
#include "core/flatten/links/link_ends.h"
#include "core/flatten/values/conversion.h"

namespace weir::flatten {
namespace {

using model::Causality;
using model::ClassKind;
using model::Coupling;

/// Adds the prefixes that come from its class and from the component that holds it.
Prefixes completePrefixes(const Member& member, Prefixes prefixes, const ClassFacts& facts) {
    const bool isData = facts.primitive || facts.isTerminal() || facts.kind == ClassKind::Record ||
                        facts.kind == ClassKind::Class || facts.kind == ClassKind::Function;
    if (!isData && (prefixes.variability != Variability::Continuous || prefixes.causality != Causality::None ||
                    prefixes.coupling != Coupling::Potential)) {
        fail(member.range(), "'{}' is a {}, so it cannot be a parameter, an input, an output or a flow", member.name(),
             describe(facts.kind));
    }
    if (facts.isTerminal() && prefixes.variability <= Variability::Parameter && !facts.primitive) {
        fail(member.range(), "the terminal '{}' cannot be a parameter or a constant", member.name());
    }
    const Member* holder = member.owner().isInModel() ? member.owner().member : nullptr;
    const Prefixes around = holder != nullptr ? holder->prefixes : Prefixes();
    for (const Causality other : {facts.causality, around.causality}) {
        if (other != Causality::None && prefixes.causality != Causality::None) {
            fail(member.range(), "'{}' is made an input or an output twice", member.name());
        }
        prefixes.causality = std::max(prefixes.causality, other);
    }
    if (around.coupling != Coupling::Potential && prefixes.coupling != Coupling::Potential) {
        fail(member.range(), "'{}' is made a flow or a stream twice", member.name());
    }
    prefixes.coupling = std::max(prefixes.coupling, around.coupling);
    prefixes.variability = std::min(prefixes.variability, around.variability);
    if (facts.primitive && !facts.primitive->is(TypeKind::Real)) {
        if (prefixes.coupling != Coupling::Potential) {
            fail(member.range(), "'{}' must be Real to be a flow or a stream", member.name());
        }
        const bool isObject = facts.primitive->is(TypeKind::Object);
        prefixes.variability =
            std::min(prefixes.variability, isObject ? Variability::Parameter : Variability::Discrete);
    }
    return prefixes;
}

void checkClassOfComponent(const Member& member, const Redeclared& redeclared, const ClassFacts& facts) {
    const model::TypeName& type = redeclared.declaration->type;
    const model::Class& holder = member.frame->definition();
    const bool isData = facts.primitive || facts.kind == ClassKind::Record || facts.kind == ClassKind::Class;
    bool isRefused =
        facts.kind == ClassKind::Package || facts.kind == ClassKind::Operator || facts.kind == ClassKind::Function;
    if (holder.kind == ClassKind::Function || holder.kind == ClassKind::Record) {
        isRefused = !isData && !(holder.kind == ClassKind::Function && facts.kind == ClassKind::Function);
    } else if (holder.kind == ClassKind::Terminal || holder.kind == ClassKind::ExpandableTerminal) {
        isRefused = !isData && !facts.isTerminal();
    }
    if (const Layer* layer = valueLayer(redeclared.modification);
        layer != nullptr && !isData && !isRefused && !facts.isTerminal() && facts.kind != ClassKind::Function) {
        fail(layer->node->value->range, "'{}' is a {}, so it cannot be given a value", member.name(),
             describe(facts.kind));
    }
    if (isRefused) {
        fail(type.range, "{} is a {}, so the {} {} cannot have a component of it", dotted(type.path),
             describe(facts.kind), describe(holder.kind), holder.name);
    }
}

std::string subscriptText(const Member& member, std::size_t offset) {
    std::string text;
    for (std::size_t position = member.shape.size(); position-- > 0;) {
        const auto size = static_cast<std::size_t>(member.shape[position]);
        text.insert(0, (position == 0 ? "[" : ",") + std::to_string(offset % size + 1));
        offset /= size;
    }
    return text.empty() ? text : text + "]";
}

void checkModelSize(const Translation& translation, const Member& member, std::size_t added) {
    throwIfStopped(translation.stop);
    if (translation.model.variables.size() + translation.model.instances.size() + added > limits::modelSize) {
        throw Abandonment{{Severity::Invalid,
                           fmt::format("with '{}' the model passes the limit of {} variables and components",
                                       translation.pathOf(member), limits::modelSize),
                           member.range()}};
    }
}

void makeVariables(Translation& translation, Member& member) {
    const std::string path = translation.pathOf(member);
    const Name doc(member.declaration->doc);
    bool isProtected = false;
    bool isInternal = false;
    for (const Member* at = &member; at != nullptr; at = at->owner().member) {
        isProtected = isProtected || at->isProtected;
        isInternal = isInternal || at->declaration->isInternal;
    }
    member.firstVariable = flat::VariableId(translation.model.variables.size());
    for (std::size_t offset = 0, count = elementCount(member.shape); offset < count; ++offset) {
        translation.model.variables.add({.name = path + subscriptText(member, offset),
                                         .type = flatType(*member.facts().primitive),
                                         .variability = member.prefixes.variability,
                                         .role = isInternal ? flat::Role::Internal : flat::Role::Ordinary,
                                         .isFlow = member.prefixes.coupling == Coupling::Flow,
                                         .isProtected = isProtected,
                                         .doc = doc,
                                         .owner = member.owner().id,
                                         .range = member.range()});
        translation.tree.memberOfVariable.add(&member);
    }
}

[[noreturn]] void abandonNesting(const Member& member) {
    const model::Class* innermost = member.facts().body->definition;
    std::string chain = innermost->name.text();
    for (const Instance* around = &member.owner(); around != nullptr; around = around->parent) {
        chain.insert(0, around->frame->definition().name.text() + " contains ");
        if (&around->frame->definition() == innermost) {
            throw Abandonment{
                {Severity::Invalid, fmt::format("{} contains itself: {}", innermost->name, chain), member.range()}};
        }
    }
    throw Abandonment{
        {Severity::Invalid,
         fmt::format("'{}' passes the limit of {} modules within one another", member.name(), limits::instanceNesting),
         member.range()}};
}

void checkNothingProtectedIsModified(Translation& translation, const Member& member, Instance& instance) {
    for (const Layer& layer : member.modification) {
        for (const ModifierNode& child : layer.isImplied ? std::span<const ModifierNode>() : layer.node->children) {
            const Element element = findElement(translation, instance, child.name);
            if (element && element.isProtected()) {
                fail(child.range, "'{}' is protected in {}, so it cannot be modified from outside", child.name,
                     member.type->definition->name);
            }
        }
    }
}

} // namespace

Member& resolve(Translation& translation, Member& member) {
    if (member.type != nullptr) {
        return member;
    }
    if (member.isBeingResolved) {
        fail(member.range(), "the class of '{}' depends on '{}' itself", member.name(), member.name());
    }
    const Raised guard(member.isBeingResolved);
    Redeclared redeclared = redeclare(translation, member);
    const ClassFacts& facts = factsOf(translation, *redeclared.type);
    checkClassOfComponent(member, redeclared, facts);
    checkFinal(redeclared.modification, member.name());
    member.prefixes = completePrefixes(member, redeclared.prefixes, facts);
    if (redeclared.declaration != member.declaration && member.declaration->condition) {
        // A redeclaration cannot restate the condition, so that of the first declaration is tested now.
        exists(translation, member);
    }
    member.declaration = redeclared.declaration;
    member.modification = std::move(redeclared.modification);
    member.dimensions = std::move(redeclared.dimensions);
    member.dimensions.insert(member.dimensions.end(), facts.dimensions.begin(), facts.dimensions.end());
    member.isInner = redeclared.isInner;
    member.isOuter = redeclared.isOuter;
    member.type = redeclared.type;
    return member;
}

bool exists(Translation& translation, Member& member) {
    if (member.exists) {
        return *member.exists;
    }
    const bool isVariable = member.declaration->variability > model::Variability::Parameter;
    if (isVariable && member.owner().type->unwrapped->isExpandable() && member.owner().isInModel()) {
        return false;
    }
    const model::ExpressionPtr& condition = member.declaration->condition;
    if (!condition) {
        return true;
    }
    if (member.isBeingTested) {
        fail(condition->range, "the condition of '{}' depends on '{}' itself", member.name(), member.name());
    }
    const Raised guard(member.isBeingTested);
    const Value value = evaluateCondition(translation, {member.frame}, *condition);
    member.exists = requireConstant(translation, value, condition->range, "the condition of a component").number != 0;
    return *member.exists;
}

Member& standsFor(Translation& translation, Member& member) {
    const model::ExpressionPtr& referent = member.declaration->referent;
    if (member.target == nullptr && referent) {
        if (member.isBeingBound) {
            fail(referent->range, "'{}' refers to itself", member.name());
        }
        const Raised guard(member.isBeingBound);
        member.target = &wholeMember(translation, {member.frame}, *referent);
    } else if (member.target == nullptr && resolve(translation, member).isOuter) {
        member.target = &findInner(translation, member);
    }
    return member.target != nullptr ? *member.target : member;
}

bool hasStorage(const Member& member) {
    return !member.declaration->referent && (!member.isOuter || member.isInner);
}

const Dimension& dimensionOf(Translation& translation, Member& member, std::size_t position) {
    Dimension& dimension = resolve(translation, member).dimensions[position];
    if (dimension.size >= 0) {
        return dimension;
    }
    if (dimension.isBeingSized) {
        throw Circularity(dimension.expression->range,
                          fmt::format("the size of '{}' depends on itself", member.name()));
    }
    const Raised guard(dimension.isBeingSized);
    if (dimension.isOpen()) {
        dimension.size = sizeFromBinding(translation, member, position);
    } else {
        dimension = measure(translation, {dimension.scope}, dimension);
    }
    return dimension;
}

Member& expand(Translation& translation, Member& member) {
    if (member.isExpanded) {
        return member;
    }
    if (resolve(translation, member).facts().isPartial) {
        fail(member.declaration->type.range, "{} is partial, so '{}' cannot be made from it",
             member.facts().body->definition->name, translation.pathOf(member));
    }
    Shape shape;
    for (std::size_t position = 0; position < member.dimensions.size(); ++position) {
        shape.push_back(dimensionOf(translation, member, position).size);
    }
    if (member.isExpanded) {
        return member;
    }
    if (!shape.empty()) {
        checkArraySize(shape, member.range(), fmt::format("'{}'", translation.pathOf(member)));
    }
    member.shape = std::move(shape);
    const std::size_t count = elementCount(member.shape);
    checkModelSize(translation, member, count);
    if (member.isPrimitive()) {
        makeVariables(translation, member);
    } else {
        std::vector<Instance*> elements;
        for (std::size_t offset = 0; offset < count; ++offset) {
            elements.push_back(&instantiate(translation, member, member.shape, offset));
        }
        member.elements = std::move(elements);
    }
    member.isExpanded = true;
    return member;
}

Instance& instantiate(Translation& translation, Member& member, std::span<const int> shape, std::size_t offset) {
    Instance& owner = member.owner();
    if (owner.depth >= limits::instanceNesting) {
        abandonNesting(member);
    }
    const ClassFacts& facts = member.facts();
    Instance& instance = translation.tree.instances.emplace_back();
    instance.type = member.type;
    instance.parent = &owner;
    instance.member = &member;
    instance.depth = owner.depth + 1;
    if (owner.isInModel()) {
        instance.id = translation.model.instances.add({translation.pathOf(member) + subscriptText(member, offset),
                                                       member.type->definition->name, owner.id, facts.isTerminal(),
                                                       member.range()});
    }
    Modification modification = translation.tree.modifiers.forElement(member.modification, shape, offset);
    Modification ofClass = facts.modification;
    if (!facts.dimensions.empty() && shape.size() >= facts.dimensions.size()) {
        for (Layer& layer : ofClass) {
            layer.broadcasts = true;
        }
        ofClass = translation.tree.modifiers.forElement(std::move(ofClass), shape, offset);
    }
    addInner(modification, ofClass);
    inherit(translation, instance, *facts.body, std::move(modification));
    if (offset == 0) {
        checkNothingProtectedIsModified(translation, member, instance);
    }
    return instance;
}

Member& memberAfterDot(Translation& translation, Instance& instance, const model::ReferencePart& part) {
    const Element element = findElement(translation, instance, part.name);
    const Name className = instance.type->definition->name;
    if (element.member == nullptr) {
        if (element) {
            fail(part.range, "'{}' is a class, where a component is needed", part.name);
        }
        failUnknown(part.range, fmt::format("no variable or terminal named '{}' in {}", part.name, className),
                    part.name, declaredNames(*instance.frame));
    }
    if (element.member->isProtected) {
        fail(part.range, "'{}' is protected in {}", part.name, className);
    }
    return *element.member;
}

} // namespace weir::flatten
