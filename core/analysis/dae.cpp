#include "core/analysis/dae.h"

#include "core/base/cancellation.h"
#include "core/flat/printing.h"

#include <limits>

namespace weir::analysis {

VariableId Dae::add(std::string name, Type type, flat::Variability variability, Source source, flat::Origin origin) {
    facts.add({.source = source});
    values.add(std::numeric_limits<double>::quiet_NaN());
    return model.variables.add({.name = std::move(name),
                                .type = type,
                                .variability = variability,
                                .role = flat::Role::Internal,
                                .owner = origin.instance,
                                .range = origin.range});
}

flat::Origin Dae::originOf(VariableId id) const {
    return {model.variables[id].range, model.variables[id].owner, flat::OriginKind::Binding};
}

ExpressionId Dae::startOf(VariableId id) {
    const flat::Variable& variable = model.variables[id];
    if (variable.start) {
        return variable.start;
    }
    return variable.type == Type::String ? pool().text("") : pool().number(0, variable.type);
}

ExpressionId Dae::residualOf(const flat::Equation& equation) {
    return pool().make(Op::Subtract, {equation.left, equation.right});
}

Dae makeDae(flat::Model model, const std::stop_token& stop) {
    Dae dae{.model = std::move(model), .stop = stop};
    dae.writtenVariables = dae.model.variables.size();
    // Room for the derivatives and the like, so that the first of them does not move all the rest.
    const std::size_t room = dae.writtenVariables + dae.writtenVariables / 2;
    dae.facts.reserve(room);
    dae.values.reserve(room);
    dae.facts.resize(dae.model.variables.size());
    dae.values.resize(dae.model.variables.size(), std::numeric_limits<double>::quiet_NaN());
    for (const VariableId id : dae.model.variables.ids()) {
        flat::Variable& variable = dae.model.variables[id];
        if (variable.variability <= flat::Variability::Parameter) {
            dae.facts[id].source = Source::Parameter;
            dae.facts[id].isFolded = variable.isStructural;
            continue;
        }
        dae.facts[id].source = variable.role == flat::Role::FreeInput ? Source::Solver : Source::Equations;
        if (variable.type != Type::Real) {
            variable.variability = flat::Variability::Discrete;
        }
    }
    dae.running.equations.reserve(dae.model.equations.size());
    for (const flat::Equation& equation : dae.model.equations) {
        dae.running.equations.push_back({equation});
    }
    for (const flat::Equation& equation : dae.model.initialEquations) {
        dae.initial.equations.push_back({equation});
    }
    dae.running.algorithms = dae.model.algorithms;
    dae.initial.algorithms = dae.model.initialAlgorithms;
    return dae;
}

void rewrite(Dae& dae, Equations& equations, const flat::Substitution& substitute) {
    for (Equation& equation : equations.equations) {
        throwIfStopped(dae.stop);
        equation.left = substitute(equation.left);
        equation.right = substitute(equation.right);
    }
    for (flat::Algorithm& algorithm : equations.algorithms) {
        throwIfStopped(dae.stop);
        algorithm.body = flat::rewritten(dae.pool(), algorithm.body, substitute);
    }
}

void rewrite(Dae& dae, const flat::Substitution& substitute) {
    rewrite(dae, dae.running, substitute);
    rewrite(dae, dae.initial, substitute);
    for (Sample& sample : dae.samples) {
        sample.start = substitute(sample.start);
        sample.interval = substitute(sample.interval);
    }
    for (Delay& delay : dae.delays) {
        delay.input = substitute(delay.input);
        delay.duration = substitute(delay.duration);
        delay.longest = substitute(delay.longest);
    }
}

void forEachExpression(const Dae& dae, const Equations& equations, const std::function<void(ExpressionId)>& visit) {
    for (const Equation& equation : equations.equations) {
        visit(equation.left);
        visit(equation.right);
    }
    for (const flat::Algorithm& algorithm : equations.algorithms) {
        flat::forEachStatement(algorithm.body,
                               [&](const flat::Statement& each) { flat::forEachOperand(dae.pool(), each, visit); });
    }
}

Diagnostic diagnosticAt(const flat::Model& model, const flat::Origin& origin, std::string message, Severity severity) {
    Diagnostic diagnostic{severity, std::move(message), origin.range};
    if (std::string component = flat::componentOf(model, origin.instance); !component.empty()) {
        diagnostic.components.push_back(std::move(component));
    }
    return diagnostic;
}

} // namespace weir::analysis
