#include "core/model/members.h"

#include "core/base/suggestion.h"
#include "core/model/edit_targets.h"
#include "core/model/expression_text.h"
#include "core/model/lookup.h"
#include "core/model/slot_members.h"

#include <fmt/core.h>

#include <algorithm>

namespace weir::model {
namespace {

/// As `findByFullName`, but a broken file throws.
const ClassEntry* walkTo(const Snapshot& snapshot, const Document* from, std::span<const Name> path) {
    const ClassEntry* entry = path.empty() ? nullptr : snapshot.findGlobal(path.front(), from);
    for (std::size_t depth = 1; entry != nullptr && depth < path.size(); ++depth) {
        const ClassEntry* declared = snapshot.findMember(*entry, path[depth]);
        entry = declared != nullptr ? declared : Lookup(snapshot).nestedClass(*entry, path[depth]);
    }
    return entry;
}

/// Suggests from the file's classes, and from the members of the longest start of the path that exists.
Error noSuchClass(const Snapshot& snapshot, const Document* from, std::string_view name, NamePath path) {
    std::vector<std::string> candidates;
    for (const ClassEntry* entry : from != nullptr ? allClassesOf(snapshot, *from) : std::vector<const ClassEntry*>()) {
        candidates.push_back(entry->definition->name.text());
    }
    const ClassEntry* holder = nullptr;
    Name missing;
    while (!path.empty() && holder == nullptr) {
        missing = path.back();
        path.pop_back();
        holder = walkTo(snapshot, from, path);
    }
    if (holder != nullptr) {
        candidates.clear();
    }
    for (const Name member : holder != nullptr ? snapshot.memberNames(*holder) : snapshot.globalNames(from)) {
        candidates.push_back(member.text());
    }
    const std::string where = holder != nullptr ? " in " + holder->fullName() : "";
    return Error({Severity::Usage,
                  fmt::format("no class named '{}'{}", holder != nullptr ? missing.text() : name, where),
                  from != nullptr ? Place(from->source->path()) : Place(), didYouMean(missing.text(), candidates)});
}

} // namespace

const ClassEntry* resolve(const Snapshot& snapshot, const ClassEntry& scope, const TypeName& type) {
    return Lookup(snapshot).resolve(scope, type);
}

const ClassEntry* resolve(const Snapshot& snapshot, const ClassEntry& scope, std::string_view dottedName) {
    const bool isGlobal = dottedName.starts_with('.');
    return resolve(snapshot, scope, TypeName{splitDotted(dottedName.substr(isGlobal ? 1 : 0)), isGlobal});
}

const ClassEntry* findByFullName(const Snapshot& snapshot, const Document* from, std::span<const Name> path) {
    try {
        return walkTo(snapshot, from, path);
    } catch (const Error&) {
        return nullptr;
    }
}

const ClassEntry& findClass(const Snapshot& snapshot, const Document* from, std::string_view name) {
    const NamePath path = splitDotted(name);
    std::vector<const ClassEntry*> matches;
    for (const ClassEntry* entry : from != nullptr ? allClassesOf(snapshot, *from) : std::vector<const ClassEntry*>()) {
        const NamePath full = entry->path();
        if (full == path || dotted(full) == name) {
            return *entry;
        }
        if (full.size() > path.size() && std::equal(path.rbegin(), path.rend(), full.rbegin())) {
            matches.push_back(entry);
        }
    }
    if (matches.size() > 1) {
        Diagnostic ambiguity{Severity::Usage, fmt::format("several classes are named '{}'; give the full name", name),
                             Place(from->source->path())};
        for (const ClassEntry* match : matches) {
            ambiguity.notes.push_back({match->fullName()});
        }
        throw Error(std::move(ambiguity));
    }
    const ClassEntry* found = matches.empty() ? walkTo(snapshot, from, path) : matches.front();
    if (found == nullptr) {
        throw noSuchClass(snapshot, from, name, path);
    }
    return *found;
}

std::vector<const ClassEntry*> allClassesOf(const Snapshot& snapshot, const Document& document) {
    std::vector<const ClassEntry*> all;
    std::vector<const ClassEntry*> waiting = snapshot.classesOf(document);
    std::reverse(waiting.begin(), waiting.end());
    while (!waiting.empty()) {
        const ClassEntry& next = *all.emplace_back(waiting.back());
        waiting.pop_back();
        const std::vector<ClassPtr>& nested = next.definition->classes;
        for (std::size_t index = nested.size(); index-- > 0;) {
            waiting.push_back(snapshot.findMember(next, nested[index]->name));
        }
    }
    return all;
}

std::optional<std::string> shortestName(const Snapshot& snapshot, const ClassEntry& scope, const ClassEntry& target) {
    Lookup lookup(snapshot);
    const NamePath full = target.path();
    for (auto first = full.end(); first != full.begin();) {
        const NamePath tail(--first, full.end());
        if (lookup.resolve(scope, {tail}) == &target) {
            return nameText(tail);
        }
    }
    return lookup.resolve(scope, {full, true}) == &target ? std::optional("." + nameText(full)) : std::nullopt;
}

std::vector<const ClassEntry*> superclassesOf(const Snapshot& snapshot, const ClassEntry& entry) {
    std::vector<const ClassEntry*> bases = Lookup(snapshot).superclasses(entry);
    std::erase(bases, nullptr);
    return bases;
}

std::vector<const ClassEntry*> lineageOf(const Snapshot& snapshot, const ClassEntry& entry) {
    return Lookup(snapshot).lineage(entry);
}

std::vector<Member> componentsOf(const Snapshot& snapshot, const ClassEntry& entry) {
    return Lookup(snapshot).components(entry);
}

std::vector<Member> componentsWithin(const Snapshot& snapshot, const ClassEntry& entry, std::span<const Name> path) {
    return Lookup(snapshot).componentsWithin(entry, path);
}

std::optional<Member> findComponent(const Snapshot& snapshot, const ClassEntry& entry, std::span<const Name> path) {
    return Lookup(snapshot).component(entry, path);
}

std::vector<LinkMember> linksOf(const Snapshot& snapshot, const ClassEntry& entry) {
    Lookup lookup(snapshot);
    std::unordered_map<Name, const ClassEntry*> namers;
    for (const ClassEntry* base : lookup.lineage(entry)) {
        for (const Equation& equation : base->definition->equations) {
            if (!equation.name.empty() && (!equation.entity || !linksWithin(equation).empty())) {
                namers.try_emplace(equation.name, base);
            }
        }
    }
    std::vector<LinkMember> links;
    for (const ClassEntry* base : lookup.basesFirst(entry)) {
        const std::vector<Equation>& equations = base->definition->equations;
        for (std::size_t index = 0; index < equations.size(); ++index) {
            if (!equations[index].name.empty() && namers[equations[index].name] != base) {
                continue;
            }
            for (const Link* link : linksWithin(equations[index])) {
                links.push_back({link, base, index, !std::holds_alternative<Link>(equations[index].node)});
            }
        }
    }
    return links;
}

NamePath pathOf(const Expression& reference) {
    NamePath path;
    if (const auto* node = reference.as<Reference>()) {
        for (const ReferencePart& part : node->parts) {
            path.push_back(part.name);
        }
    }
    return path;
}

ExpressionPtr valueWithin(const Modifier& modifier, std::span<const Name> path) {
    if (path.empty()) {
        return modifier.value;
    }
    for (const ElementModifier& element : modifier.elements) {
        if (element.path.size() <= path.size() && std::equal(element.path.begin(), element.path.end(), path.begin())) {
            const Modifier& inner = element.component ? element.component->modifier : element.modifier;
            if (ExpressionPtr value = valueWithin(inner, path.subspan(element.path.size()))) {
                return value;
            }
        }
    }
    return nullptr;
}

std::optional<GivenValue> valueOf(const Snapshot& snapshot, const ClassEntry& entry, std::span<const Name> path) {
    Lookup lookup(snapshot);
    const std::span<const Name> whole = path;
    for (const ClassEntry* holder = &entry; holder != nullptr && !path.empty(); path = path.subspan(1)) {
        const std::optional<Member> member = lookup.component(entry, whole.first(whole.size() - path.size() + 1));
        for (const ClassEntry* base : lookup.lineage(*holder)) {
            if (auto given = base->definition->entity ? slotValue(snapshot, *base, path) : std::nullopt) {
                return given;
            }
            const bool declares = member && member->supplier == base;
            ExpressionPtr value = declares ? valueWithin(member->component->modifier, path.subspan(1)) : nullptr;
            for (const Superclass& superclass : base->definition->superclasses) {
                value = value || declares ? value : valueWithin(superclass.modifier, path);
            }
            if (value) {
                return GivenValue{value, textOf(*value), base};
            }
            if (declares) {
                break;
            }
        }
        holder = member ? member->type : nullptr;
    }
    return std::nullopt;
}

} // namespace weir::model
