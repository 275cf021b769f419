#include "core/relations/aggregation.h"

#include "core/base/limits.h"
#include "core/model/edit_targets.h"
#include "core/model/expression_text.h"
#include "core/relations/features.h"

#include <algorithm>
#include <unordered_set>

namespace weir::relations {
namespace {

using namespace model;

PartKind kindOf(Role role) {
    switch (role) {
    case Role::Module: return PartKind::Module;
    case Role::Constant:
    case Role::Parameter: return PartKind::Parameter;
    case Role::Variable: return PartKind::Variable;
    default: return PartKind::Terminal;
    }
}

PartKind kindOf(const Part& slot) {
    switch (slot.kind) {
    case EntityKind::Module: return PartKind::Module;
    case EntityKind::Terminal: return PartKind::Terminal;
    case EntityKind::Equation: return PartKind::Equation;
    case EntityKind::Link: return PartKind::Link;
    default: return slot.systemType() && isParameter(*slot.systemType()) ? PartKind::Parameter : PartKind::Variable;
    }
}

std::string sizesOf(const Component& component) {
    std::string sizes;
    for (const ExpressionPtr& size : component.dimensions) {
        sizes += (sizes.empty() ? "[" : ", ") + model::textOf(*size);
    }
    return sizes.empty() ? sizes : sizes + ']';
}

std::string sizesOf(const Part& slot) {
    std::string sizes;
    for (const IndexRange& index : slot.indices()) {
        if (index.lower && index.upper) {
            sizes += (sizes.empty() ? "[" : ", ") + model::textOf(*index.lower) + ':' + model::textOf(*index.upper);
        }
    }
    return sizes.empty() ? sizes : sizes + ']';
}

} // namespace

std::string AggregatedPart::path() const {
    std::string names;
    for (const AggregatedPart* part = this; part->container != nullptr; part = part->container) {
        names.insert(0, part == this ? part->name : part->name + '.');
    }
    return names;
}

Aggregation::Aggregation(const Snapshot& snapshot, const ClassEntry& entry) : snapshot_(snapshot), entities_(snapshot) {
    Node& top = nodes_.emplace_back();
    top.name = entry.definition->name.text();
    top.definer = &entry;
    top.doc = entry.definition->doc;
    top.range = entry.definition->nameRange;
    takeClass(top, &entry);
}

Aggregation::Node& Aggregation::add(const Node& container) {
    Node& node = nodes_.emplace_back();
    node.container = &container;
    container.parts->push_back(&node);
    return node;
}

void Aggregation::takeClass(Node& node, const ClassEntry* type) {
    node.type = type;
    if (type != nullptr && type->definition->entity) {
        node.entity = &entities_.of(*type);
    } else if (node.base == nullptr) {
        node.base = type;
    }
}

void Aggregation::addMember(const Node& container, const Member& member) {
    const Component& component = *member.component;
    Node& node = add(container);
    node.name = component.name.text();
    node.kind = kindOf(member.role);
    node.detail = (member.type != nullptr ? member.type->definition->name.text() : dotted(component.type.path)) +
                  sizesOf(component);
    node.definer = member.supplier;
    node.doc = component.doc;
    node.range = component.nameRange;
    node.base = container.base;
    node.pathFromBase = container.pathFromBase;
    node.pathFromBase.push_back(component.name);
    node.isInner = component.prefixes.isInner;
    node.isOuter = component.prefixes.isOuter && !node.isInner;
    if (component.referent) {
        node.referent = model::textOf(*component.referent);
        node.referentPath = pathOf(*component.referent);
    } else if (node.isOuter) {
        node.referent = "inner " + node.name;
    }
    takeClass(node, member.type);
}

void Aggregation::addSlot(const Node& container, Part& slot) {
    const Definition& declaration = slot.declaration();
    const Definition* written = slot.firstWith([](const Definition& each) { return each.ofEquation != nullptr; });
    Node& node = add(container);
    node.kind = kindOf(slot);
    const std::string detail = written != nullptr     ? textOf(*written->ofEquation)
                               : slot.type != nullptr ? slot.type->definition->name.text()
                               : slot.systemType()    ? std::string(wordOf(*slot.systemType()))
                                                      : std::string(wordOf(slot.kind));
    node.name = slot.name.empty() ? detail : slot.name.text();
    node.detail = slot.name.empty() ? "" : written != nullptr ? detail : detail + sizesOf(slot);
    // An equation that is written again is another equation, but any other slot is only specialised.
    node.definer = (written != nullptr ? *written : declaration).giver;
    node.range = (written != nullptr ? *written : declaration).range();
    node.doc = declaration.doc();
    node.type = slot.type;
    node.entity = &slot;
    if (const ExpressionPtr referent = slot.referent().expression) {
        node.referent = model::textOf(*referent);
        node.referentPath = pathOf(*referent);
    }
}

/// Those of MDL are slots, and come with the others.
void Aggregation::addEquations(const Node& container) {
    std::unordered_map<Name, const Equation*> winners;
    for (const ClassEntry* base : entities_.lookup().lineage(*container.type)) {
        for (const Equation& equation : base->definition->equations) {
            winners.try_emplace(equation.name, &equation);
        }
    }
    const auto addOne = [&](const ClassEntry* base, PartKind kind, std::string name, SourceRange range) -> Node& {
        Node& node = add(container);
        node.kind = kind;
        node.name = std::move(name);
        node.definer = base;
        node.range = range;
        return node;
    };
    for (const ClassEntry* base : entities_.lookup().basesFirst(*container.type)) {
        for (const Equation& equation : base->definition->equations) {
            if (!equation.entity && (equation.name.empty() || winners[equation.name] == &equation)) {
                Node& node = addOne(base, linksWithin(equation).empty() ? PartKind::Equation : PartKind::Link,
                                    equation.name.text(), equation.range);
                (equation.name.empty() ? node.name : node.detail) = textOf(equation);
                node.doc = equation.doc;
            }
        }
        for (const Algorithm& algorithm : base->definition->algorithms) {
            addOne(base, PartKind::Equation, "algorithm", algorithm.range);
        }
        if (base->definition->chart && !base->definition->chart->contents.steps.empty()) {
            addOne(base, PartKind::Equation, "steps and transitions", base->definition->nameRange);
        }
    }
}

const Aggregation::Parts& Aggregation::partsOf(const AggregatedPart& container) {
    const auto& node = static_cast<const Node&>(container);
    if (node.parts) {
        return *node.parts;
    }
    node.parts.emplace();
    if (node.isWeak()) {
        return *node.parts;
    }
    if (node.entity != nullptr) {
        for (Part* slot : entities_.partsOf(*node.entity)) {
            addSlot(node, *slot);
        }
    } else if (node.type != nullptr) {
        for (const Member& member : entities_.lookup().componentsWithin(*node.base, node.pathFromBase)) {
            addMember(node, member);
        }
    }
    if (node.type != nullptr && node.type->definition->kind != ClassKind::Equation) {
        addEquations(node);
    }
    std::ranges::stable_sort(*node.parts, {}, &AggregatedPart::kind);
    return *node.parts;
}

const AggregatedPart* Aggregation::find(const AggregatedPart& container, Name name) {
    const Parts& parts = partsOf(container);
    const auto found = std::ranges::find(parts, name.text(), &AggregatedPart::name);
    return found != parts.end() ? *found : nullptr;
}

const AggregatedPart* Aggregation::targetOf(const AggregatedPart& weak, int depth) {
    const auto& node = static_cast<const Node&>(weak);
    if (!node.isWeak() || depth > limits::instanceNesting) {
        return node.isWeak() ? nullptr : &node;
    }
    const AggregatedPart* at = node.container;
    while (node.isOuter && (at = at->container) != nullptr) {
        if (const auto* inner = static_cast<const Node*>(find(*at, Name(node.name)));
            inner != nullptr && inner->isInner) {
            return inner;
        }
    }
    for (const Name name : node.referentPath) {
        const AggregatedPart* next = at != nullptr ? find(*at, name) : nullptr;
        at = next != nullptr ? targetOf(*next, depth + 1) : at != nullptr && name == "parent" ? at->container : nullptr;
    }
    return node.referentPath.empty() ? nullptr : at;
}

} // namespace weir::relations
