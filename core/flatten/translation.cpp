#include "core/flatten/translation.h"

#include "core/base/limits.h"

namespace weir::flatten {

void Translation::step(SourceRange range) {
    constexpr std::size_t stepsBetweenPolls = 1024;
    if (++steps % stepsBetweenPolls != 0) {
        return;
    }
    throwIfStopped(stop);
    if (steps > limits::translationSteps) {
        throw Abandonment{{Severity::Invalid,
                           fmt::format("evaluating this passes the limit of {} steps; does the loop or recursion end?",
                                       limits::translationSteps),
                           range}};
    }
    if (model.equations.size() > limits::modelSize || model.expressions.size() > limits::expressionNodes) {
        throw Abandonment{{Severity::Invalid,
                           fmt::format("the model passes the limit of {} equations or {} operations", limits::modelSize,
                                       limits::expressionNodes),
                           range}};
    }
}

void Translation::attempt(const Instance& instance, const std::function<void()>& work) {
    throwIfStopped(stop);
    steps = 0;
    try {
        work();
    } catch (Error& error) {
        const std::string& path = model.instances[instance.id].path;
        if (error.diagnostic().components.empty() && !path.empty()) {
            error.diagnostic().components.push_back(path);
        }
        diagnostics.add(error.diagnostic());
    }
}

flat::VariableId Translation::addVariable(std::string_view purpose, flat::Variable variable) {
    variable.name = fmt::format("${}{}", purpose, model.variables.size());
    variable.role = variable.role == flat::Role::Ordinary ? flat::Role::Internal : variable.role;
    tree.memberOfVariable.add(nullptr);
    return model.variables.add(std::move(variable));
}

void Translation::assignInWhen(flat::VariableId id) {
    assignedInWhen.insert(id);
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
