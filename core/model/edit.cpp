#include "core/model/edit.h"

#include "core/base/overloaded.h"

#include <fmt/core.h>

#include <algorithm>

namespace weir::model {

const NamePath& ownerOf(const Edit& edit) {
    return std::visit([](const auto& each) -> const NamePath& { return each.owner; }, edit);
}

const Class& classIn(const Document& document, std::span<const Name> fullName) {
    const NamePath& within = document.within;
    const bool hasPackage =
        fullName.size() > within.size() && std::equal(within.begin(), within.end(), fullName.begin());
    const Class* found = nullptr;
    for (const Name name : fullName.subspan(hasPackage ? within.size() : 0)) {
        const std::vector<ClassPtr>& classes = found != nullptr ? found->classes : document.classes;
        const auto next = std::ranges::find(classes, name, &Class::name);
        found = next != classes.end() ? next->get() : nullptr;
        if (found == nullptr) {
            break;
        }
    }
    if (found == nullptr) {
        throw Error(Place(document.source->path()), fmt::format("the file has no class named '{}'", dotted(fullName)));
    }
    return *found;
}

const Component& componentIn(const Class& definition, Name name) {
    const auto found = std::ranges::find(definition.components, name, &Component::name);
    if (found == definition.components.end()) {
        throw Error(definition.nameRange,
                    fmt::format("{} does not declare '{}' itself", definition.name.text(), name.text()));
    }
    return *found;
}

std::string labelOf(const Edit& edit) {
    const auto last = [](const NamePath& path) { return path.empty() ? std::string() : path.back().text(); };
    return std::visit(
        Overloaded{
            [](const edit::SetUses&) -> std::string { return "Change used files"; },
            [](const edit::AddClass& each) { return "Add " + each.name.text(); },
            [&](const edit::RemoveClass& each) { return "Delete " + last(each.owner); },
            [&](const edit::RenameClass& each) { return "Rename " + last(each.owner); },
            [](const edit::AddSuperclass& each) { return "Extend " + each.type; },
            [](const edit::RemoveSuperclass&) -> std::string { return "Remove superclass"; },
            [](const edit::AddComponent& each) { return "Add " + each.name.text(); },
            [](const edit::RemoveComponent& each) { return "Delete " + each.name.text(); },
            [](const edit::RenameComponent& each) { return "Rename " + each.name.text(); },
            [](const edit::SetType& each) { return "Change class of " + each.name.text(); },
            [](const edit::PlaceComponent& each) { return "Move " + each.name.text(); },
            [](const edit::AddLink&) -> std::string { return "Add link"; },
            [](const edit::RemoveLink&) -> std::string { return "Delete link"; },
            [](const edit::RouteLink&) -> std::string { return "Reroute link"; },
            [](const edit::SetValue& each) { return (each.value ? "Set " : "Reset ") + dotted(each.path); },
            [](const edit::SetDoc&) -> std::string { return "Change documentation"; },
            [](const edit::SetExperiment&) -> std::string { return "Change experiment"; },
            [&](const edit::PlaceStep& each) { return "Move " + last(each.step); },
            [](const edit::PlaceTransition&) -> std::string { return "Move transition"; },
        },
        edit);
}

bool changesOnlyLayout(const Edit& edit) {
    return std::holds_alternative<edit::PlaceComponent>(edit) || std::holds_alternative<edit::RouteLink>(edit) ||
           std::holds_alternative<edit::PlaceStep>(edit) || std::holds_alternative<edit::PlaceTransition>(edit);
}

} // namespace weir::model
