#include "core/model/slot_members.h"

#include "core/base/limits.h"
#include "core/model/couplings.h"
#include "core/model/expression_rewriting.h"
#include "core/model/expression_text.h"
#include "core/model/slot_paths.h"

#include <fmt/core.h>

#include <algorithm>

namespace weir::model {
namespace {

Role roleOf(SystemType type) {
    return isParameter(type)            ? Role::Parameter
           : type == SystemType::Input  ? Role::Input
           : type == SystemType::Output ? Role::Output
                                        : Role::Variable;
}

/// The slot, and then those that it specialises.
std::vector<Member> slotsBeneath(Lookup& lookup, const Component& slot, const ClassEntry& supplier) {
    std::vector<Member> slots{{&slot, &supplier}};
    for (const ClassEntry* base : lookup.lineage(supplier)) {
        const std::vector<Component>& own = base->definition->components;
        const auto named = base != &supplier ? std::ranges::find(own, slot.name, &Component::name) : own.end();
        if (named != own.end()) {
            slots.push_back({&*named, base});
        }
    }
    return slots;
}

/// The class of what a weak slot refers to, if that lies within the slot's own class.
const ClassEntry* referredClass(Lookup& lookup, const Component& slot, const ClassEntry& supplier) {
    const NamePath path = pathOf(*slot.referent);
    if (path.size() < 2 || slot.entity->kind == EntityKind::Variable) {
        return nullptr;
    }
    const std::optional<Member> referred = lookup.component(supplier, path);
    return referred ? referred->type : nullptr;
}

/// The same expression, with its paths setting out from the class at the root of the tree.
ExpressionPtr seenFromRoot(EntityTree& tree, const ExpressionPtr& expression, const Viewpoint& viewpoint) {
    ExpressionPtr result =
        withOperands(*expression, [&](const ExpressionPtr& operand) { return seenFromRoot(tree, operand, viewpoint); });
    const auto* reference = result->as<Reference>();
    const Part* origin = reference != nullptr ? originOf(tree, *reference, viewpoint) : nullptr;
    if (origin == nullptr) {
        return result;
    }
    auto step = reference->parts.begin();
    for (; step + 1 != reference->parts.end() && isParent(*step) && origin->container != nullptr; ++step) {
        origin = origin->container;
    }
    Reference moved;
    std::ranges::transform(origin->path(), std::back_inserter(moved.parts),
                           [](Name name) { return ReferencePart{name}; });
    moved.parts.insert(moved.parts.end(), step, reference->parts.end());
    return makeExpression(std::move(moved), result->range);
}

class MentionWalk {
public:
    MentionWalk(const Snapshot& snapshot, const ClassEntry& entry, const std::function<void(const Mention&)>& visit)
        : tree_(snapshot), root_(tree_.of(entry)), visit_(visit) {}

    void run() {
        for (const Superclass& superclass : root_.type->definition->superclasses) {
            walk(superclass.type);
        }
        walk(root_);
    }

private:
    void report(const Mention& mention) const {
        if (mention.entry != nullptr && mention.range.file != nullptr) {
            visit_(mention);
        }
    }

    void report(SourceRange range, const Part& part, const Definition* except = nullptr) const {
        for (const Definition& each : part.definitions) {
            if (each.ofComponent != nullptr && &each != except) {
                report({range, each.giver, each.ofComponent});
            }
        }
    }

    void walk(const TypeName& type) {
        if (type.path.size() == 1 && !basicKindOf(type)) {
            report({type.range, tree_.lookup().resolve(*root_.type, type)});
            return;
        }
        SourceRange range = type.range;
        NamePath reached;
        for (const Name name : type.path) {
            reached.push_back(name);
            range.end = std::min(range.begin + static_cast<std::uint32_t>(name.text().size()), type.range.end);
            report({range, tree_.lookup().resolve(*root_.type, {reached})});
            range.begin = range.end + 1;
        }
    }

    void walk(Part& part) {
        const Definition* own =
            part.firstWith([&](const Definition& each) { return each.giver == root_.type && each.home == &root_; });
        if (own == nullptr || own->entity() == nullptr) {
            return;
        }
        const Entity& entity = *own->entity();
        report(own->range(), part, own);
        if (entity.isA) {
            walk(*entity.isA);
        }
        for (const IndexRange& range : entity.indices) {
            const Viewpoint viewpoint{&part, own, PathUse::Bound};
            walk(Expression{Reference{{{range.index, {}, range.range}}}}, viewpoint);
            walk(*range.lower, viewpoint);
            walk(*range.upper, viewpoint);
        }
        const Viewpoint formula{&part, own, PathUse::Formula};
        walk(std::array{own->attribute("value"), own->attribute("min"), own->attribute("max"), entity.absoluteError,
                        entity.relativeError},
             formula);
        if (const Equality* relation = own->relation()) {
            walk(std::array{relation->left, relation->right}, formula);
        }
        if (own->link() != nullptr) {
            walk(own->link()->ends, {&part, own, PathUse::Referent});
        } else if (own->referent()) {
            walk(*own->referent(), {&part, own, PathUse::Referent});
        }
        for (Part* inner : tree_.partsOf(part)) {
            walk(*inner);
        }
    }

    void walk(std::span<const ExpressionPtr> expressions, const Viewpoint& viewpoint) {
        for (const ExpressionPtr& expression : expressions) {
            if (expression) {
                walk(*expression, viewpoint);
            }
        }
    }

    void walk(const Expression& expression, const Viewpoint& viewpoint) {
        if (const auto* path = expression.as<Reference>()) {
            const std::vector<Part*> named = trace(tree_, *path, viewpoint);
            for (std::size_t step = 0; step < named.size(); ++step) {
                if (!isParent(path->parts[step])) {
                    report(path->parts[step].range, *named[step]);
                }
            }
        } else if (const auto* call = expression.as<Call>()) {
            const std::vector<ReferencePart>& name = call->function.parts;
            walk(TypeName{pathOf({call->function}), false, name.front().range.through(name.back().range)});
            for (const Iterator& iterator : call->iterators) {
                walk(Expression{Reference{{{iterator.name, {}, iterator.range}}}}, viewpoint);
            }
        }
        walk(operandsOf(expression), viewpoint);
    }

    EntityTree tree_;
    Part& root_;
    const std::function<void(const Mention&)>& visit_;
};

} // namespace

bool onlyRefines(const Component& component) {
    const Entity* entity = component.entity.get();
    return entity != nullptr && !entity->isA && !entity->systemType && !component.referent &&
           component.placement == Placement();
}

Member slotMember(Lookup& lookup, const Component& slot, const ClassEntry& supplier) {
    Member member{&slot, &supplier};
    std::optional<SystemType> type;
    bool isClassKnown = false;
    for (const Member& each : slotsBeneath(lookup, slot, supplier)) {
        const Component& component = *each.component;
        if (!component.entity) {
            const Member foreign = lookup.member(component, *each.supplier);
            return {&slot, &supplier, isClassKnown ? member.type : foreign.type, foreign.role};
        }
        type = type ? type : component.entity->systemType;
        if (!isClassKnown && (component.entity->isA || component.referent)) {
            member.type = component.referent ? referredClass(lookup, component, *each.supplier)
                                             : lookup.resolve(*each.supplier, *component.entity->isA);
            isClassKnown = true;
        }
    }
    if (slot.entity->kind != EntityKind::Variable) {
        member.role = slot.entity->kind == EntityKind::Module ? Role::Module : Role::Terminal;
        return member;
    }
    for (const ClassEntry* base :
         member.type != nullptr ? lookup.lineage(*member.type) : std::vector<const ClassEntry*>()) {
        type = type || !base->definition->entity ? type : base->definition->entity->systemType;
    }
    member.role = type && !slot.referent ? roleOf(*type) : Role::Variable;
    return member;
}

std::optional<GivenValue> slotValue(const Snapshot& snapshot, const ClassEntry& entry, std::span<const Name> path) {
    EntityTree tree(snapshot);
    Part* holder = partAt(tree, tree.of(entry), path.first(path.size() - 1));
    const bool isAlias = holder != nullptr && holder->isWeak();
    holder = holder != nullptr ? targetOf(tree, *holder) : nullptr;
    if (holder == nullptr) {
        return std::nullopt;
    }
    Part* named = tree.find(*holder, path.back());
    Part& variable = named != nullptr ? *named : *holder;
    const std::string attribute = named != nullptr || path.back() == "start" ? "value" : path.back().text();
    const std::optional<SystemType> type = variable.systemType();
    if (attribute == "fixed" && variable.declaration().entity() != nullptr && !isAlias &&
        (type == SystemType::State || type == SystemType::Output)) {
        return GivenValue{makeExpression(BooleanLiteral{true}), "true", variable.declaration().giver};
    }
    const bool isReferent = variable.isWeak() && attribute == "value";
    const auto [written, definition] = isReferent ? variable.referent() : variable.attribute(attribute);
    if (!written) {
        return std::nullopt;
    }
    // What the class itself says is shown as seen from there; what a part's class says, as it is written.
    const Viewpoint viewpoint{&variable, definition, isReferent ? PathUse::Referent : PathUse::Formula};
    const ExpressionPtr value =
        definition->home->container == nullptr ? seenFromRoot(tree, written, viewpoint) : written;
    return GivenValue{value, textOf(*value), definition->giver};
}

std::optional<std::string> slotMisfit(const Snapshot& snapshot, const ClassEntry& entry, std::span<const Name> first,
                                      std::span<const Name> second) {
    EntityTree tree(snapshot);
    std::vector<Part*> targets;
    for (const std::span<const Name> path : {first, second}) {
        Part* end = partAt(tree, tree.of(entry), path);
        if (end == nullptr || targets.emplace_back(targetOf(tree, *end)) == nullptr) {
            return fmt::format("{} is not a terminal, an input or an output", dotted(path));
        }
    }
    if (targets[0] == targets[1]) {
        return fmt::format("{} and {} are the same terminal", dotted(first), dotted(second));
    }
    // A terminal of the class that has no variables yet becomes a weak part, and so fits any other.
    const auto isBlank = [&](Part* part) {
        return part->depth == 1 && part->kind == EntityKind::Terminal && part->declaration().giver == &entry &&
               entry.definition->entity && tree.partsOf(*part).empty();
    };
    if (isBlank(targets[0]) != isBlank(targets[1])) {
        return std::nullopt;
    }
    return couplingMisfit(tree, *targets[0], *targets[1], dotted(first), dotted(second));
}

void forEachSlotMention(const Snapshot& snapshot, const ClassEntry& entry,
                        const std::function<void(const Mention&)>& visit) {
    MentionWalk(snapshot, entry, visit).run();
}

} // namespace weir::model
