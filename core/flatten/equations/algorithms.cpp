#include "core/flatten/equations/algorithms.h"

#include "core/flatten/classes/inheritance.h"
#include "core/flatten/expressions/references.h"
#include "core/flatten/expressions/written_walk.h"
#include "core/flatten/statements/execution.h"

#include <algorithm>

namespace weir::flatten {
namespace {

/// A variable belongs to the algorithm even if parameters rule out the statement that assigns it.
/// Where the target has subscripts, only the elements that are in fact assigned belong to it.
void addUnreachedTargets(Translation& translation, const Environment& environment, const model::Algorithm& written,
                         std::vector<flat::VariableId>& outputs) {
    const std::unordered_set<flat::VariableId> reached(outputs.begin(), outputs.end());
    for (const model::Reference* target : targetsIn(written.statements)) {
        const auto isSubscripted = [](const model::ReferencePart& part) { return !part.subscripts.empty(); };
        if (std::any_of(target->parts.begin(), target->parts.end(), isSubscripted)) {
            continue;
        }
        const Site site{translation, environment, target->parts.front().range};
        for (const flat::VariableId id :
             variablesAssigned(site, evaluateReference(translation, environment, *target))) {
            if (!reached.contains(id)) {
                outputs.push_back(id);
            }
        }
    }
}

/// Each time it runs, an algorithm starts from the `pre` of its discrete outputs and the `start` of the others.
flat::Statement startingValues(Translation& translation, const flat::Algorithm& algorithm, bool isInitial) {
    flat::ExpressionPool& pool = translation.model.expressions;
    flat::Assign assign;
    for (const flat::VariableId id : algorithm.outputs) {
        const flat::Variable& variable = translation.model.variables[id];
        const ExpressionId target = pool.variable(id, variable.type);
        assign.targets.push_back(target);
        if (variable.variability == Variability::Discrete && !isInitial) {
            assign.values.push_back(pool.make(Op::Pre, {target}));
        } else if (variable.start) {
            assign.values.push_back(variable.start);
        } else {
            assign.values.push_back(variable.type == flat::Type::String ? pool.text("")
                                                                        : pool.number(0, variable.type));
        }
    }
    return {std::move(assign), algorithm.origin.range};
}

void addAlgorithm(Translation& translation, Frame& frame, const model::Algorithm& written, bool isInitial) {
    const Environment environment{.frame = &frame, .suppressesEvents = isInitial};
    flat::Algorithm algorithm{.origin = {written.range, frame.instance->id}};
    Emitter emitter(translation, algorithm.locals, algorithm.body);
    Execution(translation, &emitter).runAlgorithm(environment, written, isInitial);

    algorithm.outputs = std::move(emitter.assigned);
    if (!isInitial) {
        addUnreachedTargets(translation, environment, written, algorithm.outputs);
    }
    std::sort(algorithm.outputs.begin(), algorithm.outputs.end());
    algorithm.outputs.erase(std::unique(algorithm.outputs.begin(), algorithm.outputs.end()), algorithm.outputs.end());
    for (const flat::VariableId id : algorithm.outputs) {
        const flat::Variable& variable = translation.model.variables[id];
        if (variable.variability <= Variability::Parameter && !isInitial) {
            fail(written.range, "'{}' is a parameter, so only an initial algorithm can assign it", variable.name);
        }
    }
    if (!algorithm.outputs.empty()) {
        algorithm.body.insert(algorithm.body.begin(), startingValues(translation, algorithm, isInitial));
    }
    if (!algorithm.body.empty()) {
        (isInitial ? translation.model.initialAlgorithms : translation.model.algorithms)
            .push_back(std::move(algorithm));
    }
}

} // namespace

void addAlgorithms(Translation& translation, const Instance& instance) {
    for (Frame* frame : distinctFrames(instance)) {
        for (const model::Algorithm& algorithm : frame->definition().algorithms) {
            translation.attempt(instance, [&] { addAlgorithm(translation, *frame, algorithm, false); });
        }
        for (const model::Algorithm& algorithm : frame->definition().initialAlgorithms) {
            translation.attempt(instance, [&] { addAlgorithm(translation, *frame, algorithm, true); });
        }
    }
}

} // namespace weir::flatten
