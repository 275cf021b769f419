#include "core/model/link_rules.h"

#include "core/model/entity.h"
#include "core/model/lookup.h"
#include "core/model/slot_members.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>

namespace weir::model {
namespace {

using Refusal = std::optional<std::string>;

bool isSignal(const Member& member) {
    return member.role == Role::Input || member.role == Role::Output;
}

/// The predefined type beneath a variable or a signal; empty for anything else.
std::string scalarTypeOf(Lookup& lookup, const Member& member) {
    if (member.type == nullptr) {
        return dotted(member.component->type.path);
    }
    for (const ClassEntry* base : lookup.lineage(*member.type)) {
        for (const Superclass& superclass : base->definition->superclasses) {
            if (isPredefined(superclass.type)) {
                return dotted(superclass.type.path);
            }
        }
    }
    return {};
}

/// The variables that must pair up.
std::set<std::pair<std::string, Coupling>> shapeOf(Lookup& lookup, const ClassEntry& terminal) {
    std::set<std::pair<std::string, Coupling>> shape;
    for (const Member& member : lookup.components(terminal)) {
        shape.emplace(member.component->name.text(), member.component->coupling);
    }
    return shape;
}

/// All that is linked to `end`, itself included. Links to single elements of arrays are left out.
std::map<std::string, NamePath> linkedTo(const std::vector<LinkMember>& links, std::span<const Name> end) {
    const auto isWhole = [](const ExpressionPtr& each) {
        const auto* reference = each->as<Reference>();
        return reference != nullptr &&
               std::ranges::all_of(reference->parts, [](const ReferencePart& part) { return part.subscripts.empty(); });
    };
    std::multimap<std::string, const Link*> linksAt;
    for (const LinkMember& each : links) {
        if (!each.isEnclosed && std::ranges::all_of(each.link->ends, isWhole)) {
            for (const ExpressionPtr& linked : each.link->ends) {
                linksAt.emplace(dotted(pathOf(*linked)), each.link);
            }
        }
    }
    std::map<std::string, NamePath> reached;
    for (std::vector<NamePath> waiting{{end.begin(), end.end()}}; !waiting.empty();) {
        const NamePath next = std::move(waiting.back());
        waiting.pop_back();
        reached.emplace(dotted(next), next);
        while (const auto link = linksAt.extract(dotted(next))) {
            for (const ExpressionPtr& linked : link.mapped()->ends) {
                waiting.push_back(pathOf(*linked));
            }
        }
    }
    return reached;
}

/// What drives a signal: an output of a module, or an input of the class itself.
std::optional<std::string> sourceAmong(Lookup& lookup, const ClassEntry& entry,
                                       const std::map<std::string, NamePath>& ends) {
    for (const auto& [text, path] : ends) {
        const std::optional<Member> member = lookup.component(entry, path);
        if (member && member->role == (path.size() == 1 ? Role::Input : Role::Output)) {
            return text;
        }
    }
    return std::nullopt;
}

/// In MDL a terminal is in one link only. A link of the class itself can take a further end, but no other can.
Refusal takenEnd(const std::vector<LinkMember>& links, const ClassEntry& entry, std::span<const Name> first,
                 std::span<const Name> second) {
    for (const LinkMember& each : links) {
        const Entity* entity = each.supplier->definition->equations[each.equation].entity.get();
        if (entity == nullptr || (each.supplier == &entry && !entity->isImplied) || each.isEnclosed) {
            continue;
        }
        for (const ExpressionPtr& end : each.link->ends) {
            if (const NamePath path = pathOf(*end);
                std::ranges::equal(path, first) || std::ranges::equal(path, second)) {
                return fmt::format("{} is already {}", dotted(path),
                                   entity->isImplied ? "tied to another terminal as a weak part"
                                                     : "in an inherited link");
            }
        }
    }
    return std::nullopt;
}

Refusal compareKinds(Lookup& lookup, const Member& a, const Member& b, const std::string& first,
                     const std::string& second) {
    const auto isBus = [](const Member& each) {
        return each.type != nullptr && each.type->definition->kind == ClassKind::ExpandableTerminal;
    };
    if (isBus(a) || isBus(b)) {
        return std::nullopt;
    }
    const std::string firstScalar = scalarTypeOf(lookup, a);
    const std::string secondScalar = scalarTypeOf(lookup, b);
    const bool areAlike = firstScalar == secondScalar && (!firstScalar.empty() || a.type == b.type ||
                                                          shapeOf(lookup, *a.type) == shapeOf(lookup, *b.type));
    if (areAlike) {
        return std::nullopt;
    }
    const auto kindOf = [](const Member& each, const std::string& scalar) {
        return isSignal(each) && !scalar.empty() ? scalar + " signal"
                                                 : each.component->type.path.back().text() + " terminal";
    };
    return fmt::format("{} ({}) does not fit {} ({})", first, kindOf(a, firstScalar), second, kindOf(b, secondScalar));
}

} // namespace

Refusal linkMisfit(const Snapshot& snapshot, const ClassEntry& entry, std::span<const Name> first,
                   std::span<const Name> second) {
    Lookup lookup(snapshot);
    const std::optional<Member> a = lookup.component(entry, first);
    const std::optional<Member> b = lookup.component(entry, second);
    if (entry.definition->entity || (a && a->component->entity) || (b && b->component->entity)) {
        return slotMisfit(snapshot, entry, first, second);
    }
    for (const auto& [member, path] : {std::pair(a, first), std::pair(b, second)}) {
        if (!member || (member->role != Role::Terminal && !isSignal(*member))) {
            return fmt::format("{} is not a terminal, an input or an output", dotted(path));
        }
    }
    if (std::ranges::equal(first, second)) {
        return "a terminal cannot be linked to itself";
    }
    return compareKinds(lookup, *a, *b, dotted(first), dotted(second));
}

Refusal linkRefusal(const Snapshot& snapshot, const ClassEntry& entry, std::span<const Name> first,
                    std::span<const Name> second) {
    if (Refusal misfit = linkMisfit(snapshot, entry, first, second)) {
        return misfit;
    }
    Lookup lookup(snapshot);
    const std::vector<LinkMember> links = linksOf(snapshot, entry);
    const auto withFirst = linkedTo(links, first);
    if (withFirst.contains(dotted(second))) {
        return fmt::format("{} and {} are already linked", dotted(first), dotted(second));
    }
    if (Refusal taken = entry.definition->entity ? takenEnd(links, entry, first, second) : std::nullopt) {
        return taken;
    }
    const auto source = sourceAmong(lookup, entry, withFirst);
    const auto rival = source ? sourceAmong(lookup, entry, linkedTo(links, second)) : std::nullopt;
    return rival ? Refusal(fmt::format("{} and {} would both drive this signal", *source, *rival)) : std::nullopt;
}

} // namespace weir::model
