#include "core/model/edit_checks.h"

#include "core/base/overloaded.h"
#include "core/model/edit_targets.h"
#include "core/model/lookup.h"

#include <fmt/core.h>

#include <algorithm>

namespace weir::model {
namespace {

void requireName(const Document& document, Name name) {
    if (name.empty() || name.text().find_first_of("\r\n") != std::string::npos) {
        throw Error(Place(document.source->path()), "a name cannot be empty or have a line break");
    }
}

void findSuperclass(edit::SetValue& edit, const Snapshot& snapshot, const ClassEntry& owner) {
    const Class& definition = *owner.definition;
    for (std::size_t count = 1; definition.entity && count <= edit.path.size(); ++count) {
        if (const std::optional<Member> member = findComponent(snapshot, owner, std::span(edit.path).first(count))) {
            edit.roles.push_back(member->role);
        }
    }
    if (!edit.path.empty() && std::ranges::count(definition.components, edit.path.front(), &Component::name) > 0) {
        return;
    }
    Lookup lookup(snapshot);
    const std::vector<const ClassEntry*>& bases = lookup.superclasses(owner);
    for (edit.superclass = 0; !edit.path.empty() && edit.superclass < bases.size(); ++edit.superclass) {
        const ClassEntry* base = bases[edit.superclass];
        if (definition.kind == ClassKind::Type || (base != nullptr && lookup.component(*base, {edit.path.data(), 1}))) {
            return;
        }
    }
    throw Error(definition.nameRange, fmt::format("{} has no '{}'", definition.name.text(), dotted(edit.path)));
}

void findReplaced(edit::Redeclare& edit, const Snapshot& snapshot, const ClassEntry& owner) {
    Lookup lookup(snapshot);
    const std::span<const Name> path = edit.path;
    const std::optional<Member> module =
        path.size() > 1 ? lookup.component(owner, path.first(path.size() - 1)) : std::nullopt;
    const ClassEntry* holder = path.size() == 1 ? &owner : module ? module->type : nullptr;
    const std::optional<Member> part = lookup.component(owner, path);
    const ClassEntry* nested = holder != nullptr && !part ? lookup.nestedClass(*holder, path.back()) : nullptr;
    const bool isReplaceable =
        part ? part->component->prefixes.isReplaceable && part->supplier != &owner
             : nested != nullptr && nested->definition->prefixes.isReplaceable && nested->parent != &owner;
    // In MDL any module can be given a subclass of its class.
    const bool isSlot = part && part->component->entity && part->role == Role::Module && owner.definition->entity;
    if (!isReplaceable && !isSlot) {
        throw Error(owner.definition->nameRange,
                    fmt::format("'{}' is not replaceable, so its class can be changed only where it is declared",
                                dotted(path)));
    }
    edit.kind = nested != nullptr ? std::optional(nested->definition->kind) : std::nullopt;
    const std::vector<const ClassEntry*>& bases = lookup.superclasses(owner);
    edit.superclass =
        std::ranges::find_if(bases,
                             [&](const ClassEntry* base) {
                                 return base != nullptr && (lookup.component(*base, path.first(1)) ||
                                                            lookup.nestedClass(*base, path.front()) != nullptr);
                             }) -
        bases.begin();
}

void refuseCycle(const edit::AddSuperclass& edit, const Snapshot& snapshot, const ClassEntry& owner) {
    const ClassEntry* base = resolve(snapshot, owner, edit.type);
    if (base != nullptr && std::ranges::count(lineageOf(snapshot, *base), &owner) > 0) {
        throw Error(owner.definition->nameRange, fmt::format("{} would inherit from itself", owner.fullName()));
    }
}

void stopPlotting(const edit::RemoveComponent& edit, const Class& owner, std::vector<Edit>& edits) {
    Experiment experiment = owner.experiment.value_or(Experiment());
    const auto isOfIt = [&](const std::string& variable) {
        const std::string& first = splitDotted(variable).front().text();
        return edit.name == first || edit.name == first.substr(0, first.find('['));
    };
    if (std::erase_if(experiment.plot, isOfIt) > 0) {
        edits.emplace_back(edit::SetExperiment{edit.owner, std::move(experiment)});
    }
}

} // namespace

const ClassEntry& ownerIn(const Snapshot& snapshot, const Document& document, const Edit& edit) {
    const Class& definition = classIn(document, ownerOf(edit));
    const std::vector<const ClassEntry*> all = allClassesOf(snapshot, document);
    return **std::ranges::find(all, &definition, &ClassEntry::definition);
}

void requireFreeName(const Snapshot& snapshot, const ClassEntry& owner, Name name) {
    requireName(*owner.document, name);
    Lookup lookup(snapshot);
    if (lookup.component(owner, {&name, 1}) || lookup.nestedClass(owner, name) != nullptr) {
        throw Error(owner.definition->nameRange,
                    fmt::format("{} already has something named '{}'", owner.definition->name.text(), name.text()));
    }
}

std::vector<Edit> prepared(Edit edit, const Snapshot& snapshot, const Document& document) {
    const auto owner = [&]() -> const ClassEntry& { return ownerIn(snapshot, document, edit); };
    const auto addClass = [&](const edit::AddClass& each) {
        if (!each.owner.empty()) {
            requireFreeName(snapshot, owner(), each.name);
            return;
        }
        requireName(document, each.name);
        const Place file(document.source->path());
        if (!document.within.empty()) {
            throw Error(file, "a file in a package folder holds one class");
        }
        if (std::ranges::count(document.classes, each.name, &Class::name) > 0) {
            throw Error(file, fmt::format("the file already has a class named '{}'", each.name.text()));
        }
    };
    std::vector<Edit> edits;
    std::visit(Overloaded{
                   [&](edit::AddClass& each) { addClass(each); },
                   [&](edit::AddComponent& each) { requireFreeName(snapshot, owner(), each.name); },
                   [&](edit::AddSuperclass& each) { refuseCycle(each, snapshot, owner()); },
                   [&](edit::Redeclare& each) { findReplaced(each, snapshot, owner()); },
                   [&](edit::SetValue& each) { findSuperclass(each, snapshot, owner()); },
                   [&](edit::RemoveComponent& each) { stopPlotting(each, *owner().definition, edits); },
                   [](auto&) {},
               },
               edit);
    edits.insert(edits.begin(), std::move(edit));
    return edits;
}

} // namespace weir::model
