#include "core/analysis/parameters.h"

#include "core/analysis/evaluation.h"
#include "core/analysis/incidence.h"
#include "core/base/cancellation.h"
#include "core/flat/printing.h"

#include <algorithm>

namespace weir::analysis {

namespace {

/// Those whose values use other parameters, or are left to the initial problem. The others are settled here.
std::vector<VariableId> settleLiterals(Dae& dae) {
    std::vector<VariableId> others;
    for (const VariableId id : dae.facts.ids()) {
        if (dae.facts[id].source != Source::Parameter) {
            continue;
        }
        const flat::Variable& variable = dae.model.variables[id];
        if (const auto literal =
                variable.value && variable.isFixed ? dae.pool().numberOf(variable.value) : std::nullopt) {
            dae.parameters.push_back(id);
            dae.values[id] = *literal;
        } else {
            others.push_back(id);
        }
    }
    return others;
}

} // namespace

void evaluateParameters(Dae& dae) {
    const std::vector<VariableId> open = settleLiterals(dae);
    const auto nodeOf = [&](VariableId id) {
        const auto found = std::lower_bound(open.begin(), open.end(), id);
        return found != open.end() && *found == id ? static_cast<int>(found - open.begin()) : Matching::none;
    };
    Incidence incidence(dae);
    std::vector<std::vector<VariableId>> used(open.size());
    Graph uses(open.size());
    for (std::size_t node = 0; node < open.size(); ++node) {
        if (const ExpressionId value = dae.model.variables[open[node]].value) {
            used[node] = incidence.variablesIn(value);
            uses[node] = columnsOf(used[node], nodeOf);
        }
    }

    Evaluator evaluate(dae.model, dae.values, std::numeric_limits<double>::quiet_NaN());
    for (const std::vector<int>& component : strongComponents(uses)) {
        throwIfStopped(dae.stop);
        const int node = component.front();
        const VariableId id = open[node];
        if (component.size() > 1 || std::binary_search(uses[node].begin(), uses[node].end(), node)) {
            std::vector<VariableId> cycle(component.size());
            std::transform(component.begin(), component.end(), cycle.begin(), [&](int each) { return open[each]; });
            throw Error(diagnosticAt(dae.model, dae.originOf(id),
                                     "the value of a parameter depends on itself: " + flat::listed(dae.model, cycle)));
        }
        const flat::Variable& variable = dae.model.variables[id];
        const bool isFree =
            !variable.value || (!variable.isFixed && variable.variability != flat::Variability::Constant);
        if (isFree || std::any_of(used[node].begin(), used[node].end(),
                                  [&](VariableId other) { return dae.facts[other].source != Source::Parameter; })) {
            dae.facts[id].source = Source::Initialisation;
            if (variable.value) {
                dae.initial.equations.push_back({{dae.reference(id), variable.value, dae.originOf(id)}});
            }
        } else {
            dae.parameters.push_back(id);
            dae.values[id] = evaluate(variable.value);
        }
    }
}

} // namespace weir::analysis
