#include "core/flatten/translation.h"

#include "core/base/limits.h"

namespace weir::flatten {

void Translation::step(SourceRange range) {
    constexpr std::size_t stepsBetweenPolls = 1024;
    if (++steps % stepsBetweenPolls != 0) {
        return;
    }
    checkLimits(range);
    if (steps > limits::translationSteps) {
        throw Abandonment{{Severity::Invalid,
                           fmt::format("evaluating this passes the limit of {} steps; does the loop or recursion end?",
                                       limits::translationSteps),
                           range}};
    }
}

void Translation::checkLimits(SourceRange range) const {
    throwIfStopped(stop);
    if (model.equations.size() > limits::modelSize || model.expressions.size() > limits::expressionNodes) {
        throw Abandonment{{Severity::Invalid,
                           fmt::format("the model passes the limit of {} equations or {} operations", limits::modelSize,
                                       limits::expressionNodes),
                           range}};
    }
}

void Translation::report(const Instance& instance, Diagnostic diagnostic) {
    const std::string& path = model.instances[instance.id].path;
    if (diagnostic.components.empty() && !path.empty()) {
        diagnostic.components.push_back(path);
    }
    diagnostics.add(std::move(diagnostic));
    influences.noteMessage();
}

flat::VariableId Translation::addVariable(std::string_view purpose, flat::Variable variable) {
    variable.name = fmt::format("${}{}", purpose, model.variables.size());
    variable.role = variable.role == flat::Role::Ordinary ? flat::Role::Internal : variable.role;
    tree.memberOfVariable.add(nullptr);
    return model.variables.add(std::move(variable));
}

void Translation::assignInWhen(flat::VariableId id) {
    assignedInWhen.push_back(id);
    model.variables[id].variability = std::min(model.variables[id].variability, Variability::Discrete);
}

std::string Translation::pathOf(const Member& member) const {
    const Instance& owner = member.owner();
    if (!owner.isInModel() || owner.parent == nullptr) {
        return member.name().text();
    }
    return model.instances[owner.id].path + "." + member.name().text();
}

} // namespace weir::flatten
