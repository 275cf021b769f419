#include "core/model/renaming.h"

#include "core/model/edit_checks.h"
#include "core/model/edit_targets.h"
#include "core/model/libraries.h"
#include "core/model/members.h"
#include "core/model/mentions.h"

#include <fmt/core.h>

#include <algorithm>

namespace weir::model {

Renaming::Renaming(const Snapshot& snapshot, const Document& home, const Edit& edit)
    : snapshot_(snapshot), owner_(ownerIn(snapshot, home, edit)) {
    const Class& definition = *owner_.definition;
    const auto* ofComponent = std::get_if<edit::RenameComponent>(&edit);
    from_ = ofComponent != nullptr ? ofComponent->name : definition.name;
    to_ = ofComponent != nullptr ? ofComponent->to : std::get<edit::RenameClass>(edit).to;
    if (ofComponent != nullptr) {
        component_ = &componentIn(definition, from_);
        for (const ClassEntry* base : superclassesOf(snapshot, owner_)) {
            if (component_->entity && findComponent(snapshot, *base, {&from_, 1})) {
                throw Error(component_->nameRange, fmt::format("'{}' is inherited from {}, so rename it there",
                                                               from_.text(), base->fullName()));
            }
        }
    }
    if (from_ == to_) {
        return;
    }
    requireFreeName(snapshot, ofComponent == nullptr && owner_.parent != nullptr ? *owner_.parent : owner_, to_);
    if (ofComponent != nullptr) {
        return;
    }
    if (resolve(snapshot, owner_, TypeName{{to_}}) != nullptr) {
        throw Error(definition.nameRange, fmt::format("there is already a class named '{}'", to_.text()));
    }
    const bool isTopOfFile = owner_.parent == nullptr || owner_.parent->document != &home;
    if (isTopOfFile && (owner_.parent != nullptr || !folderStoodFor(home.source->path()).empty())) {
        throw Error(definition.nameRange, "this class is named by its file in a package folder, so rename that too");
    }
}

Renaming::Changes Renaming::changesIn(const Document& document) const {
    Changes changes;
    if (from_ == to_) {
        return changes;
    }
    if (&document == owner_.document) {
        changes.names.push_back(
            {component_ != nullptr ? component_->nameRange : owner_.definition->nameRange, to_, true});
    }
    forEachMention(snapshot_, document, [&](const Mention& mention) {
        // A class that was imported under another name keeps that name.
        if (mention.entry == &owner_ && mention.component == component_ &&
            (component_ != nullptr || mention.range.text().find('\'') != std::string_view::npos ||
             from_ == mention.range.text())) {
            changes.names.push_back({mention.range, to_});
        }
    });
    // The components of one clause share their type, and a YAML alias shares its anchor's text.
    std::ranges::stable_sort(changes.names, {}, [](const Respelling& each) { return each.range.begin; });
    const auto repeated = std::ranges::unique(changes.names, {}, &Respelling::range);
    changes.names.erase(repeated.begin(), repeated.end());
    for (const ClassEntry* entry :
         component_ != nullptr ? allClassesOf(snapshot_, document) : std::vector<const ClassEntry*>()) {
        if (std::ranges::count(lineageOf(snapshot_, *entry), &owner_) > 0) {
            requireFreeName(snapshot_, *entry, to_);
        }
        if (std::optional<Experiment> experiment = renamedExperiment(*entry)) {
            changes.edits.emplace_back(edit::SetExperiment{entry->path(), std::move(*experiment)});
        }
    }
    return changes;
}

std::optional<Experiment> Renaming::renamedExperiment(const ClassEntry& entry) const {
    std::optional<Experiment> experiment = entry.definition->experiment;
    if (!experiment) {
        return std::nullopt;
    }
    for (std::string& variable : experiment->plot) {
        NamePath written = splitDotted(variable);
        NamePath reached;
        for (Name& part : written) {
            const std::size_t subscripts = std::min(part.text().find('['), part.text().size());
            reached.emplace_back(part.text().substr(0, subscripts));
            const std::optional<Member> member = findComponent(snapshot_, entry, reached);
            if (member && member->component == component_) {
                part = Name(to_.text() + part.text().substr(subscripts));
                variable = dotted(written);
            }
        }
    }
    return experiment->plot != entry.definition->experiment->plot ? experiment : std::nullopt;
}

} // namespace weir::model
