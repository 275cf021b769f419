#include "core/flatten/classes/members.h"

#include "core/base/limits.h"
#include "core/flatten/classes/class_facts.h"
#include "core/flatten/classes/class_rules.h"
#include "core/flatten/classes/inheritance.h"
#include "core/flatten/classes/inner_outer.h"
#include "core/flatten/classes/lookup.h"
#include "core/flatten/classes/lower_bounds.h"
#include "core/flatten/classes/redeclaration.h"
#include "core/flatten/expressions/bindings.h"
#include "core/flatten/expressions/constants.h"
#include "core/flatten/expressions/evaluate.h"
#include "core/flatten/expressions/iteration.h"
#include "core/flatten/links/link_ends.h"
#include "core/flatten/values/conversion.h"

#include <stdexcept>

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

std::string withSubscripts(std::string path, const Member& member, std::size_t offset) {
    std::size_t stride = elementCount(member.shape);
    for (std::size_t position = 0; position < member.shape.size(); ++position) {
        stride /= static_cast<std::size_t>(member.shape[position]);
        path += position == 0 ? '[' : ',';
        path += std::to_string(static_cast<int>(offset / stride) + member.dimensions[position].firstName);
        offset %= stride;
    }
    if (!member.shape.empty()) {
        path += ']';
    }
    return path;
}

void makeVariables(Translation& translation, Member& member) {
    const std::string path = translation.pathOf(member);
    const Name doc(member.declaration->doc);
    const auto [isProtected, isInternal] = concealmentOf(member);
    member.firstVariable = flat::VariableId(translation.model.variables.size());
    for (std::size_t offset = 0, count = elementCount(member.shape); offset < count; ++offset) {
        translation.model.variables.add({.name = withSubscripts(path, member, offset),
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

Instance& addInstance(Translation& translation, Member& member, std::size_t offset) {
    Instance& owner = member.owner();
    if (owner.depth >= limits::instanceNesting) {
        abandonNesting(member);
    }
    Instance& instance = translation.tree.instances.emplace_back();
    instance.type = member.type;
    instance.parent = &owner;
    instance.member = &member;
    instance.offset = static_cast<std::uint32_t>(offset);
    instance.depth = owner.depth + 1;
    return instance;
}

void addFrames(Translation& translation, Instance& instance, std::span<const int> shape) {
    const Member& member = *instance.member;
    const ClassFacts& facts = member.facts();
    Modification modification = translation.tree.modifiers.forElement(member.modification, shape, instance.offset);
    Modification ofClass = facts.modification;
    if (!facts.dimensions.empty() && shape.size() >= facts.dimensions.size()) {
        for (Layer& layer : ofClass) {
            layer.broadcasts = true;
        }
        ofClass = translation.tree.modifiers.forElement(std::move(ofClass), shape, instance.offset);
    }
    addInner(modification, ofClass);
    inherit(translation, instance, *facts.body, std::move(modification));
    if (instance.offset == 0) {
        checkNothingProtectedIsModified(translation, member, instance);
    }
}

/// Only the first is opened, to check the modifiers. The others may yet turn out to be copies of it.
void makeInstances(Translation& translation, Member& member) {
    const std::string path = translation.pathOf(member);
    std::vector<Instance*> elements(elementCount(member.shape));
    for (std::size_t offset = 0; offset < elements.size(); ++offset) {
        Instance& instance = *(elements[offset] = &addInstance(translation, member, offset));
        instance.id =
            translation.model.instances.add({withSubscripts(path, member, offset), member.type->definition->name,
                                             member.owner().id, member.facts().isTerminal(), member.range()});
        translation.tree.instanceOfId.add(&instance);
        if (offset == 0) {
            open(translation, instance);
        }
    }
    member.elements = std::move(elements);
}

/// The member of a copy takes over the variables and flat instances that were made along with that copy.
void claimStorage(Translation& translation, Member& member, const Member& pattern) {
    if (member.shape != pattern.shape) {
        throw std::logic_error(fmt::format("'{}' lacks the size of its original", translation.pathOf(member)));
    }
    const Shift shift = member.owner().shift;
    if (member.isPrimitive()) {
        member.firstVariable = shift.of(pattern.firstVariable);
        for (std::size_t offset = 0, count = elementCount(member.shape); offset < count; ++offset) {
            translation.tree.memberOfVariable[member.variable(offset)] = &member;
        }
    }
    member.elements.reserve(pattern.elements.size());
    for (Instance* element : pattern.elements) {
        Instance& instance = addInstance(translation, member, element->offset);
        instance.id = shift.of(element->id);
        instance.original = element->original != nullptr ? element->original : element;
        instance.shift = shift + element->shift;
        instance.layout = element->layout;
        member.elements.push_back(translation.tree.instanceOfId[instance.id] = &instance);
    }
}

} // namespace

void checkModelSize(const Translation& translation, const Member& member, std::size_t added) {
    throwIfStopped(translation.stop);
    if (translation.model.variables.size() + translation.model.instances.size() + added > limits::modelSize) {
        throw Abandonment{{Severity::Invalid,
                           fmt::format("with '{}' the model passes the limit of {} variables and components",
                                       translation.pathOf(member), limits::modelSize),
                           member.range()}};
    }
}

Concealment concealmentOf(const Member& member) {
    Concealment concealment;
    for (const Member* at = &member; at != nullptr; at = at->owner().member) {
        concealment.isProtected = concealment.isProtected || at->isProtected;
        concealment.isInternal = concealment.isInternal || at->declaration->isInternal;
    }
    return concealment;
}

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
    findLowerBound(translation, member, position, dimension);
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
    if (!shape.empty() && member.owner().original == nullptr) {
        checkArraySize(shape, member.range(), fmt::format("'{}'", translation.pathOf(member)));
    }
    member.shape = std::move(shape);
    const Instance* original = member.owner().original;
    if (original != nullptr && original->members[member.position]->isExpanded) {
        claimStorage(translation, member, *original->members[member.position]);
    } else {
        checkModelSize(translation, member, elementCount(member.shape));
        member.isPrimitive() ? makeVariables(translation, member) : makeInstances(translation, member);
    }
    member.isExpanded = true;
    return member;
}

void growMember(Translation& translation, Member& member) {
    translation.attempt(member.owner(), [&] {
        if (exists(translation, member)) {
            standsFor(translation, member);
            if (hasStorage(member)) {
                expand(translation, member);
            }
        }
    });
}

Instance& open(Translation& translation, Instance& instance) {
    if (instance.frame == nullptr) {
        addFrames(translation, instance, instance.member->shape);
    }
    return instance;
}

Instance& instantiate(Translation& translation, Member& member, std::span<const int> shape, std::size_t offset) {
    Instance& instance = addInstance(translation, member, offset);
    addFrames(translation, instance, shape);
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
