#include "core/model/couplings.h"

#include "core/model/slot_paths.h"

#include <fmt/core.h>

#include <algorithm>

namespace weir::model {
namespace {

bool isSignal(const Part& part) {
    const Component* component = part.declaration().ofComponent;
    if (part.kind != EntityKind::Variable || component == nullptr) {
        return false;
    }
    if (!component->entity) {
        return component->isSignal || (part.type != nullptr && part.type->definition->kind == ClassKind::Terminal);
    }
    return part.container->kind == EntityKind::Module &&
           (part.systemType() == SystemType::Input || part.systemType() == SystemType::Output);
}

} // namespace

std::optional<CoupledVariable> coupledVariable(EntityTree& tree, Part& slot) {
    Part* target = slot.kind == EntityKind::Variable ? targetOf(tree, slot) : nullptr;
    const std::optional<SystemType> type = target != nullptr ? target->systemType() : std::nullopt;
    if (target == nullptr || type == SystemType::StructureParameter || type == SystemType::Index) {
        return std::nullopt;
    }
    const Component& declared = *target->declaration().ofComponent;
    std::optional<FluxDirection> direction = (*target)[&Entity::direction];
    direction = direction ? direction : slot[&Entity::direction];
    if (!declared.entity && declared.coupling == Coupling::Flow) {
        direction = FluxDirection::In;
    }
    return CoupledVariable{&slot, target, direction, target == &slot && type && isParameter(*type)};
}

std::vector<CoupledVariable> coupledVariables(EntityTree& tree, Part& terminal) {
    std::vector<CoupledVariable> variables;
    for (Part* slot : tree.partsOf(terminal)) {
        if (const std::optional<CoupledVariable> variable = coupledVariable(tree, *slot)) {
            variables.push_back(*variable);
        }
    }
    return variables;
}

std::optional<std::string> couplingMisfit(EntityTree& tree, Part& first, Part& second, const std::string& firstName,
                                          const std::string& secondName) {
    const std::array ends{std::pair(&first, &firstName), std::pair(&second, &secondName)};
    for (const auto& [end, name] : ends) {
        if (end->kind != EntityKind::Terminal && !isSignal(*end)) {
            return fmt::format("{} is {}, and no terminal", *name, withArticle(end->kind));
        }
    }
    if (first.kind != second.kind) {
        return fmt::format("of {} and {}, one is a terminal and the other a signal", firstName, secondName);
    }
    if (first.kind != EntityKind::Terminal) {
        return std::nullopt;
    }
    const std::array sets{coupledVariables(tree, first), coupledVariables(tree, second)};
    for (std::size_t side = 0; side < 2; ++side) {
        const std::string& own = *ends[side].second;
        const std::string& other = *ends[1 - side].second;
        for (const CoupledVariable& variable : sets[side]) {
            const std::string& name = variable.slot->name.text();
            const auto partner = std::ranges::find(sets[1 - side], variable.slot->name,
                                                   [](const CoupledVariable& each) { return each.slot->name; });
            if (partner == sets[1 - side].end()) {
                return fmt::format("linked terminals must have the same variables, but {} has '{}' and {} has not", own,
                                   name, other);
            }
            if (variable.direction && !partner->direction) {
                return fmt::format("the flux {}.{} cannot be coupled with the potential {}.{}", own, name, other, name);
            }
            if (variable.isParameter && !partner->isParameter) {
                return fmt::format("the parameter {}.{} cannot be coupled with the variable {}.{}", own, name, other,
                                   name);
            }
        }
    }
    return std::nullopt;
}

} // namespace weir::model
