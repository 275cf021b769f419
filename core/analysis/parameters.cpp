#include "core/analysis/parameters.h"

#include "core/analysis/evaluation.h"
#include "core/analysis/incidence.h"
#include "core/base/cancellation.h"
#include "core/flat/printing.h"

#include <algorithm>

namespace weir::analysis {

void evaluateParameters(Dae& dae) {
    Incidence incidence(dae);
    Graph uses(dae.facts.size());
    for (const VariableId id : dae.facts.ids()) {
        if (dae.facts[id].source == Source::Parameter && dae.model.variables[id].value) {
            uses[id.value()] = columnsOf(incidence.variablesIn(dae.model.variables[id].value),
                                         [](VariableId used) { return static_cast<int>(used.value()); });
        }
    }

    Evaluator evaluate(dae.model, dae.values, std::numeric_limits<double>::quiet_NaN());
    for (const std::vector<int>& component : strongComponents(uses)) {
        throwIfStopped(dae.stop);
        const VariableId id(component.front());
        if (dae.facts[id].source != Source::Parameter) {
            continue;
        }
        const std::vector<int>& used = uses[id.value()];
        if (component.size() > 1 || std::binary_search(used.begin(), used.end(), component.front())) {
            const std::vector<VariableId> cycle(component.begin(), component.end());
            throw Error(diagnosticAt(dae.model, dae.originOf(id),
                                     "the value of a parameter depends on itself: " + flat::listed(dae.model, cycle)));
        }
        const flat::Variable& variable = dae.model.variables[id];
        const bool isFree =
            !variable.value || (!variable.isFixed && variable.variability != flat::Variability::Constant);
        if (isFree || std::any_of(used.begin(), used.end(), [&](int other) {
                return dae.facts[VariableId(other)].source != Source::Parameter;
            })) {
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
