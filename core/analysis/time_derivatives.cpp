#include "core/analysis/time_derivatives.h"

#include "core/base/cancellation.h"
#include "core/flat/printing.h"

#include <fmt/core.h>

namespace weir::analysis {

TimeDerivatives::TimeDerivatives(Dae& dae, flat::ChainRule& rule)
    : dae_(dae), tangents_(rule, flat::Respect::Time, [this](ExpressionId leaf) { return ofLeaf(leaf); }) {}

VariableId TimeDerivatives::of(VariableId id) {
    if (!dae_.facts[id].derivative) {
        // An input table is linear between its rows, so its slope changes only at events.
        const Source source = dae_.facts[id].source;
        const auto variability = source == Source::Solver ? flat::Variability::Discrete : flat::Variability::Continuous;
        const VariableId derivative =
            dae_.add("der(" + dae_.name(id) + ")", Type::Real, variability, source, dae_.originOf(id));
        dae_.facts[id].derivative = derivative;
        dae_.facts[derivative].integral = id;
    }
    return dae_.facts[id].derivative;
}

ExpressionId TimeDerivatives::ofLeaf(ExpressionId leaf) {
    flat::ExpressionPool& pool = dae_.pool();
    if (pool.op(leaf) == Op::Local) {
        throw flat::NotDifferentiable{"a local variable"};
    }
    if (pool.op(leaf) == Op::Time) {
        return pool.number(1);
    }
    const VariableId id = pool.variableOf(leaf);
    const bool varies = dae_.isContinuous(id) && dae_.facts[id].source != Source::Parameter;
    return varies ? dae_.reference(of(id)) : pool.number(0);
}

Equation TimeDerivatives::of(const Equation& equation) {
    try {
        return {{tangents_.of(equation.left), tangents_.of(equation.right), equation.origin}, equation.order + 1};
    } catch (const flat::NotDifferentiable& failure) {
        refuse(equation.origin, failure);
    }
}

void TimeDerivatives::expand(Equations& equations) {
    const flat::Origin* origin = nullptr;
    try {
        for (Equation& equation : equations.equations) {
            throwIfStopped(dae_.stop);
            origin = &equation.origin;
            equation.left = tangents_.expand(equation.left);
            equation.right = tangents_.expand(equation.right);
        }
        for (flat::Algorithm& algorithm : equations.algorithms) {
            origin = &algorithm.origin;
            algorithm.body =
                flat::rewritten(dae_.pool(), algorithm.body, [&](ExpressionId id) { return tangents_.expand(id); });
        }
    } catch (const flat::NotDifferentiable& failure) {
        refuse(*origin, failure);
    }
}

void TimeDerivatives::expandAll() {
    expand(dae_.running);
    for (Delay& delay : dae_.delays) {
        try {
            delay.input = tangents_.expand(delay.input);
            delay.duration = tangents_.expand(delay.duration);
        } catch (const flat::NotDifferentiable& failure) {
            refuse(delay.origin, failure);
        }
    }
    expand(dae_.initial);
}

void TimeDerivatives::refuse(const flat::Origin& origin, const flat::NotDifferentiable& failure) const {
    throw Error(diagnosticAt(dae_.model, origin,
                             fmt::format("{} must be differentiated, and Weir knows no derivative of {}",
                                         flat::describe(dae_.model, origin), failure.culprit),
                             Severity::Unsupported));
}

} // namespace weir::analysis
