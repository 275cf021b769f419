#include "core/model/edit.h"

#include "core/base/overloaded.h"

namespace weir::model {

const NamePath& ownerOf(const Edit& edit) {
    return std::visit([](const auto& each) -> const NamePath& { return each.owner; }, edit);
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
            [](const edit::SetIcon&) -> std::string { return "Change icon"; },
            [](const edit::SetExperiment&) -> std::string { return "Change experiment"; },
            [&](const edit::PlaceStep& each) { return "Move " + last(each.step); },
            [](const edit::PlaceTransition&) -> std::string { return "Move transition"; },
            [](const edit::ChangeChart&) -> std::string { return "Change chart"; },
        },
        edit);
}

bool changesOnlyLayout(const Edit& edit) {
    return std::holds_alternative<edit::PlaceComponent>(edit) || std::holds_alternative<edit::RouteLink>(edit) ||
           std::holds_alternative<edit::PlaceStep>(edit) || std::holds_alternative<edit::PlaceTransition>(edit);
}

} // namespace weir::model
