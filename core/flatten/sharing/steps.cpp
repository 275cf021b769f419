#include "core/flatten/sharing/steps.h"

#include "core/flatten/links/link_graph.h"

#include <algorithm>

namespace weir::flatten {
namespace {

/// Appends what `change` makes of each item from `first` up to `end`.
template <typename Item, typename Change>
void repeat(std::vector<Item>& items, std::size_t first, std::size_t end, Change&& change) {
    for (std::size_t index = first; index < end; ++index) {
        items.push_back(change(items[index]));
    }
}

void copyAttributes(flat::Model& model, flat::VariableId id, Relocation& relocation) {
    const flat::Variable& source = model.variables[id];
    flat::Variable& target = model.variables[relocation(id)];
    target.role = source.role;
    target.stateSelect = source.stateSelect;
    target.isFixed = source.isFixed;
    target.unit = source.unit;
    for (const auto field : {&flat::Variable::value, &flat::Variable::start, &flat::Variable::nominal,
                             &flat::Variable::min, &flat::Variable::max}) {
        if (source.*field) {
            target.*field = relocation(source.*field);
        }
    }
}

void copyAddedVariables(Translation& translation, const Step& step, Relocation& relocation) {
    relocation.pairAdded(flat::VariableId(step.begin.variables), step.end.variables - step.begin.variables,
                         flat::VariableId(translation.model.variables.size()));
    for (std::size_t index = step.begin.variables; index < step.end.variables; ++index) {
        flat::Variable variable = translation.model.variables[flat::VariableId(index)];
        variable.owner = relocation(variable.owner);
        const std::string purpose = variable.name.substr(1, variable.name.find_last_not_of("0123456789"));
        translation.addVariable(purpose, std::move(variable));
    }
}

void copyLists(Translation& translation, const Marks& begin, const Marks& end, Relocation& relocation) {
    flat::Model& model = translation.model;
    repeat(model.equations, begin.equations, end.equations, relocation);
    repeat(model.initialEquations, begin.initialEquations, end.initialEquations, relocation);
    repeat(model.algorithms, begin.algorithms, end.algorithms, relocation);
    repeat(model.initialAlgorithms, begin.initialAlgorithms, end.initialAlgorithms, relocation);
    repeat(translation.discretenessChecks, begin.discretenessChecks, end.discretenessChecks,
           [&](DiscretenessCheck check) {
               check.expression = relocation(check.expression);
               return check;
           });
    for (std::size_t index = begin.assignedInWhen; index < end.assignedInWhen; ++index) {
        translation.assignInWhen(relocation(translation.assignedInWhen[index]));
    }
    repeat(translation.links.sets.joints, begin.joints, end.joints, [&](ConnectionSets::Joint joint) {
        joint.first.variable = relocation(joint.first.variable);
        joint.second.variable = relocation(joint.second.variable);
        joint.origin = relocation(joint.origin);
        return joint;
    });
    repeat(translation.links.ends, begin.linkEnds, end.linkEnds, relocation);
}

} // namespace

Marks marksOf(const Translation& translation) {
    const auto sizeOf = [](const auto& list) { return static_cast<std::uint32_t>(list.size()); };
    const flat::Model& model = translation.model;
    return {sizeOf(model.variables),
            sizeOf(model.equations),
            sizeOf(model.initialEquations),
            sizeOf(model.algorithms),
            sizeOf(model.initialAlgorithms),
            sizeOf(translation.discretenessChecks),
            sizeOf(translation.assignedInWhen),
            sizeOf(translation.links.sets.joints),
            sizeOf(translation.links.ends)};
}

bool canCopy(const Translation& translation, const Step& step, Relocation& relocation) {
    const flat::Model& model = translation.model;
    const auto startsAlike = [&](flat::VariableId id) {
        if (id.value() >= step.begin.variables) {
            return true;
        }
        const flat::Variable& target = model.variables[relocation(id)];
        return relocation(model.variables[id].start) == target.start && model.variables[id].isFixed == target.isFixed;
    };
    const auto allStartAlike = [&](std::span<const flat::Algorithm> algorithms, std::size_t first, std::size_t end) {
        return std::ranges::all_of(algorithms.subspan(first, end - first), [&](const flat::Algorithm& algorithm) {
            return std::ranges::all_of(algorithm.outputs, startsAlike);
        });
    };
    return allStartAlike(model.algorithms, step.begin.algorithms, step.end.algorithms) &&
           allStartAlike(model.initialAlgorithms, step.begin.initialAlgorithms, step.end.initialAlgorithms);
}

Step copy(Translation& translation, Step step, Relocation& relocation) {
    for (std::size_t offset = 0; offset < step.variableCount; ++offset) {
        copyAttributes(translation.model, flat::VariableId(step.firstVariable.value() + offset), relocation);
    }
    const Marks begin = marksOf(translation);
    if (step.begin != step.end) {
        copyAddedVariables(translation, step, relocation);
        copyLists(translation, step.begin, step.end, relocation);
    }
    step.instance = relocation(step.instance);
    step.firstVariable = relocation(step.firstVariable);
    step.begin = begin;
    step.end = marksOf(translation);
    return step;
}

} // namespace weir::flatten
