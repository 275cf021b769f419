#include "core/model/edit.h"

#include "core/base/overloaded.h"
#include "core/model/expression_text.h"

namespace weir::model {

Traits traitsOf(const Component& component) {
    Traits traits{.condition = component.condition ? textOf(*component.condition) : "",
                  .coupling = component.coupling,
                  .isInner = component.prefixes.isInner,
                  .isOuter = component.prefixes.isOuter};
    for (const ExpressionPtr& dimension : component.dimensions) {
        traits.dimensions.push_back(textOf(*dimension));
    }
    return traits;
}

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
            [](const edit::SetTraits& each) { return "Change " + each.name.text(); },
            [](const edit::Redeclare& each) { return "Change class of " + dotted(each.path); },
            [](const edit::PlaceComponent& each) { return "Move " + each.name.text(); },
            [](const edit::AddLink&) -> std::string { return "Add link"; },
            [](const edit::RemoveLink&) -> std::string { return "Delete link"; },
            [](const edit::RouteLink&) -> std::string { return "Reroute link"; },
            [](const edit::AddEquation&) -> std::string { return "Add equation"; },
            [](const edit::SetEquation& each) -> std::string {
                return each.text ? "Change equation" : "Delete equation";
            },
            [](const edit::AddNote&) -> std::string { return "Add note"; },
            [](const edit::SetNote& each) -> std::string { return each.text.empty() ? "Delete note" : "Change note"; },
            [](const edit::SetBorder&) -> std::string { return "Resize border"; },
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
           std::holds_alternative<edit::AddNote>(edit) || std::holds_alternative<edit::SetNote>(edit) ||
           std::holds_alternative<edit::SetBorder>(edit) || std::holds_alternative<edit::PlaceStep>(edit) ||
           std::holds_alternative<edit::PlaceTransition>(edit);
}

} // namespace weir::model
