#include "core/lowering/chart/unfolded_chart.h"

#include "core/base/limits.h"
#include "core/base/suggestion.h"
#include "core/lowering/chart/name_lookup.h"
#include "core/lowering/chart/scope_building.h"
#include "core/lowering/chart/variables.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>

namespace weir::lowering::chart {
namespace {

using Arguments = std::vector<model::ProcedureArgument>;

const model::Component* parameterNamed(const model::Procedure& procedure, Name name) {
    const std::vector<model::Component>& variables = procedure.contents.variables;
    const auto found = std::find_if(variables.begin(), variables.end(),
                                    [&](const model::Component& variable) { return variable.name == name; });
    return found != variables.end() ? &*found : nullptr;
}

void checkArguments(const model::Procedure& procedure, const Arguments& arguments) {
    for (auto argument = arguments.begin(); argument != arguments.end(); ++argument) {
        const std::string& name = argument->parameter.text();
        const model::Component* const parameter = parameterNamed(procedure, argument->parameter);
        if (parameter == nullptr) {
            std::vector<std::string> names;
            names.reserve(procedure.contents.variables.size());
            for (const model::Component& variable : procedure.contents.variables) {
                names.push_back(variable.name.text());
            }
            throw Error({Severity::Invalid,
                         fmt::format("the procedure '{}' has no variable named '{}'", procedure.name.text(), name),
                         argument->range, didYouMean(name, names)});
        }
        if (std::any_of(arguments.begin(), argument, [&](const auto& earlier) { return earlier.parameter == name; })) {
            throw Error(argument->range, fmt::format("'{}' is passed twice", name));
        }
    }
}

/// `spawn` passes values to the procedure's first variables, in order.
Arguments inOrder(const model::Procedure& procedure, const model::Expressions& values) {
    Arguments arguments;
    for (const ExpressionPtr& value : values) {
        if (arguments.size() == procedure.contents.variables.size()) {
            throw Error(value->range, fmt::format("the procedure '{}' has no variable left to take this value",
                                                  procedure.name.text()));
        }
        arguments.push_back({procedure.contents.variables[arguments.size()].name, false, value, value->range});
    }
    return arguments;
}

int callsInProgress(const Scope& scope, const model::Procedure* procedure) {
    int count = 0;
    for (const Scope* at = &scope; at != nullptr; at = at->holder) {
        count += at->procedure != nullptr && (procedure == nullptr || at->procedure == procedure) ? 1 : 0;
    }
    return count;
}

void addVisibleProcedures(const Scope& scope, std::vector<Procedure>& procedures) {
    for (const Procedure& procedure : scope.procedures) {
        const auto hides = [&](const Procedure& inner) { return inner.definition->name == procedure.definition->name; };
        if (std::none_of(procedures.begin(), procedures.end(), hides)) {
            procedures.push_back(procedure);
        }
    }
    if (scope.enclosing != nullptr) {
        addVisibleProcedures(*scope.enclosing, procedures);
    }
}

/// A call as it is written.
struct Request {
    Step* step = nullptr;
    bool runsByItself = false;
    ExpressionPtr procedure;
    Arguments arguments;
    model::Expressions values; ///< Of `spawn`.
};

/// `procedure.spawn(...)` or `name^.spawn(...)`.
std::optional<Request> spawnOf(Step& step, const model::Action& action) {
    const model::Call* call = action.target ? nullptr : action.value->as<model::Call>();
    if (call == nullptr) {
        return std::nullopt;
    }
    const bool isByString = call->function.parts.front().name == model::chart_operator::dereference;
    ExpressionPtr procedure = isByString ? call->arguments.front() : nullptr;
    call = isByString ? call->arguments.back()->as<model::Call>() : call;
    if (call == nullptr || call->function.parts.back().name != "spawn" ||
        (call->function.parts.size() == 1) != isByString) {
        return std::nullopt;
    }
    if (!isByString) {
        model::Reference name = call->function;
        name.parts.pop_back();
        const SourceRange range = name.parts.front().range.through(name.parts.back().range);
        procedure = makeExpression(std::move(name), range);
    }
    return Request{.step = &step, .runsByItself = true, .procedure = procedure, .values = call->arguments};
}

/// Gives each call its copies of a procedure. The copies hold further calls, which are bound in their turn.
class CallBinder {
public:
    CallBinder(UnfoldedChart& chart, Diagnostics& diagnostics) : chart_(chart), diagnostics_(diagnostics) {}

    void bindAll() {
        bindNewSteps();
        // Not a range-based loop: the copies that it adds may declare procedures too.
        for (std::size_t next = 0; next != chart_.scopes.size();) {
            for (const Procedure& procedure : chart_.scopes[next++].procedures) {
                if (!called_.contains(procedure.definition)) {
                    chart_.uncalled.push_back(
                        &addCopy(procedure, *procedure.home, nullptr, {procedure.definition->name}, {}));
                    isUncalled_ = true;
                    bindNewSteps();
                }
            }
        }
    }

private:
    void bindNewSteps() {
        for (; nextStep_ < chart_.steps.size(); ++nextStep_) {
            Step& step = chart_.steps[nextStep_];
            attempt(diagnostics_, [&] { bindCallOf(step); });
            for (const model::Action& action : step.definition->actions) {
                attempt(diagnostics_, [&] { bind(step, action); });
            }
            if (chart_.steps.size() + chart_.variables.size() > limits::chartElements) {
                throw Error(step.range(), fmt::format("with a copy of each procedure for each call, this chart is past "
                                                      "the limit of {} steps and variables; lower the 'capacity' of "
                                                      "its procedures",
                                                      limits::chartElements));
            }
        }
    }

    void bindCallOf(Step& step) {
        const bool isProcess = step.kind() == model::StepKind::Process;
        if (!isProcess && step.kind() != model::StepKind::Procedure) {
            return;
        }
        if (!step.definition->procedure) {
            throw Error(step.range(), fmt::format("'{}' names no procedure to call", step.definition->name.text()));
        }
        step.call = siteOf({&step, isProcess, step.definition->procedure, step.definition->arguments});
    }

    void bind(Step& step, const model::Action& action) {
        if (action.target) {
            findVariable(*step.scope, *action.target).isWritten = true;
        } else if (const std::optional<Request> request = spawnOf(step, action)) {
            step.spawns[&action] = {};
            step.spawns[&action] = siteOf(*request);
        }
    }

    CallSite siteOf(const Request& request) {
        Scope& scope = *request.step->scope;
        CallSite site{.chooser = request.procedure, .range = request.procedure->range};
        if (const auto* const name = request.procedure->as<model::Reference>()) {
            const std::optional<Found> found = find(scope, name->parts);
            if (!found) {
                throw unknownName(scope, name->parts.front(), "procedure");
            }
            if (const auto* const procedure = std::get_if<Procedure>(&found->symbol);
                procedure && found->rest.empty()) {
                return {nullptr, {calleeOf(request, *procedure, false)}, site.range};
            }
        } else if (const auto* const call = request.procedure->as<model::Call>();
                   call != nullptr && call->function.parts.front().name == model::chart_operator::dereference &&
                   call->arguments.size() == 1) {
            site.chooser = call->arguments.front();
        }
        std::vector<Procedure> candidates;
        addVisibleProcedures(scope, candidates);
        for (const Procedure& procedure : candidates) {
            if (canBeChosen(request, *procedure.definition)) {
                site.callees.push_back(calleeOf(request, procedure, true));
            }
        }
        return site;
    }

    /// A procedure step that chose among the procedures in progress would multiply their copies at every level.
    static bool canBeChosen(const Request& request, const model::Procedure& procedure) {
        const auto isKnown = [&](const auto& argument) { return parameterNamed(procedure, argument.parameter); };
        return std::all_of(request.arguments.begin(), request.arguments.end(), isKnown) &&
               request.values.size() <= procedure.contents.variables.size() &&
               (request.runsByItself || callsInProgress(*request.step->scope, &procedure) == 0);
    }

    Callee calleeOf(const Request& request, const Procedure& procedure, bool isChosen) {
        const model::Procedure& definition = *procedure.definition;
        Step& step = *request.step;
        Callee callee{&definition, request.values.empty() ? request.arguments : inOrder(definition, request.values)};
        checkArguments(definition, callee.arguments);
        const References references = referencesOf(*step.scope, callee);
        if (request.runsByItself) {
            callee.copies = poolOf(step, procedure, references);
        } else if (hasRoom(step, definition)) {
            const NamePath path = isChosen ? extended(step.path, definition.name) : step.path;
            callee.copies = {&addCopy(procedure, *step.scope, &step, path, references)};
            step.bodies.push_back(callee.copies.front());
        }
        for (const Scope* copy : callee.copies) {
            for (Variable* variable : copy->variables) {
                const auto isPassed = [&](const auto& each) { return each.parameter == variable->declaration->name; };
                if (std::any_of(callee.arguments.begin(), callee.arguments.end(), isPassed)) {
                    variable->source = Source::Held;
                    variable->isWritten = true;
                }
            }
        }
        return callee;
    }

    References referencesOf(Scope& scope, const Callee& callee) const {
        References references;
        for (const model::ProcedureArgument& argument : callee.arguments) {
            if (!argument.isByReference) {
                continue;
            }
            Variable& variable = findVariable(scope, *argument.value);
            const Variable parameter =
                describe(*chart_.snapshot, *chart_.entry, *parameterNamed(*callee.procedure, argument.parameter), {});
            if (variable.isList() != parameter.isList()) {
                throw Error(argument.range, "a list can be passed only to a list, and a variable only to a variable");
            }
            references.emplace_back(argument.parameter, &variable);
        }
        return references;
    }

    static bool hasRoom(const Step& step, const model::Procedure& procedure) {
        const int capacity = procedure.capacity.value_or(model::Procedure::defaultCapacity);
        if (capacity < 1 || capacity > limits::chartCalls) {
            throw Error(procedure.range,
                        fmt::format("the capacity of a procedure is from 1 to the limit of {}", limits::chartCalls));
        }
        if (callsInProgress(*step.scope, nullptr) >= limits::chartCallNesting) {
            throw Error(step.range(), fmt::format("calls are nested past the limit of {} here; lower the 'capacity' of "
                                                  "the procedures that call themselves",
                                                  limits::chartCallNesting));
        }
        return callsInProgress(*step.scope, &procedure) < capacity;
    }

    /// Calls share their copies if they run on one clock and pass the same variables by reference.
    std::vector<Scope*> poolOf(Step& step, const Procedure& procedure, const References& references) {
        std::map<std::string, const Variable*> passed;
        for (const auto& [name, variable] : references) {
            passed[name.text()] = variable;
        }
        std::vector<Scope*>& pool = pools_[{procedure.definition, procedure.home, step.scope->clock, passed}];
        if (!pool.empty() || !hasRoom(step, *procedure.definition)) {
            return pool;
        }
        const int capacity = procedure.definition->capacity.value_or(model::Procedure::defaultCapacity);
        int& number = copyCounts_[{procedure.definition, procedure.home}];
        while (std::ssize(pool) < capacity && chart_.steps.size() <= limits::chartElements) {
            const Name name(fmt::format("{}[{}]", procedure.definition->name.text(), ++number));
            pool.push_back(&addCopy(procedure, *step.scope, nullptr, extended(procedure.home->path, name), references));
            step.processes.push_back(pool.back());
            if (!isUncalled_) {
                procedure.home->processes.push_back(pool.back());
            }
        }
        return pool;
    }

    Scope& addCopy(const Procedure& procedure, Scope& caller, Step* owner, NamePath path,
                   const References& references) {
        called_.insert(procedure.definition);
        return addCallScope(chart_,
                            {.kind = owner != nullptr ? ScopeKind::ProcedureCall : ScopeKind::ProcessCall,
                             .name = procedure.definition->name,
                             .path = std::move(path),
                             .range = procedure.definition->range,
                             .enclosing = procedure.home,
                             .holder = &caller,
                             .owner = owner,
                             .clock = caller.clock,
                             .procedure = procedure.definition},
                            references, diagnostics_);
    }

    using PoolKey =
        std::tuple<const model::Procedure*, const Scope*, const Scope*, std::map<std::string, const Variable*>>;

    UnfoldedChart& chart_;
    Diagnostics& diagnostics_;
    std::size_t nextStep_ = 0;
    bool isUncalled_ = false; ///< Every call that a run can make has been bound.
    std::set<const model::Procedure*> called_;
    std::map<PoolKey, std::vector<Scope*>> pools_;
    std::map<std::pair<const model::Procedure*, const Scope*>, int> copyCounts_;
};

/// At every depth, but for what a procedure step calls.
void addStepsOfWorkspaces(const Scope& scope, std::vector<Step*>& steps) {
    for (const Step* step : scope.steps) {
        if (step->kind() == model::StepKind::Macro) {
            addStepsOfWorkspaces(*step->bodies.front(), steps);
        }
    }
    for (const Scope* workspace : scope.workspaces) {
        steps.insert(steps.end(), workspace->steps.begin(), workspace->steps.end());
        addStepsOfWorkspaces(*workspace, steps);
    }
}

void addStepsWithin(const Step& step, std::vector<Step*>& steps) {
    for (const Scope* body : step.bodies) {
        for (Step* inner : stepsHeldBy(*body)) {
            steps.push_back(inner);
            addStepsWithin(*inner, steps);
        }
    }
}

} // namespace

UnfoldedChart unfold(const model::Snapshot& snapshot, const model::ClassEntry& entry, Diagnostics& diagnostics) {
    UnfoldedChart chart{.snapshot = &snapshot, .entry = &entry};
    addChartScope(chart, diagnostics);
    CallBinder(chart, diagnostics).bindAll();
    findVariablesWithEquations(chart);
    return chart;
}

Step& entryOf(const Scope& body, SourceRange use) {
    std::vector<Step*> entries;
    std::copy_if(body.steps.begin(), body.steps.end(), std::back_inserter(entries),
                 [](const Step* step) { return step->definition->isEnter; });
    if (entries.empty()) {
        throw Error(use, fmt::format("'{}' has no enter step to begin at", body.name.text()));
    }
    if (entries.size() > 1) {
        throw Error(use, body.procedure != nullptr
                             ? fmt::format("the procedure '{}' has more than one enter step", body.name.text())
                             : fmt::format("'{0}' has several enter steps: say which, as in '{0}.{1}'",
                                           body.name.text(), entries.front()->definition->name.text()));
    }
    return *entries.front();
}

bool isActiveAtStart(const Step* step) {
    const auto holdsOne = [](const Scope* body) {
        return std::any_of(body->steps.begin(), body->steps.end(), isActiveAtStart);
    };
    return step->definition->isInitial || (step->kind() == model::StepKind::Macro && holdsOne(step->bodies.front()));
}

bool isWithinProcedure(const Scope& scope) {
    return scope.procedure != nullptr || (scope.enclosing != nullptr && isWithinProcedure(*scope.enclosing));
}

NamePath containerOf(const Scope& scope) {
    return scope.enclosing != nullptr ? extended(containerOf(*scope.enclosing), scope.name) : NamePath();
}

std::vector<Step*> stepsHeldBy(const Scope& scope) {
    std::vector<Step*> steps = scope.steps;
    if (scope.procedure != nullptr) {
        addStepsOfWorkspaces(scope, steps);
    }
    return steps;
}

std::vector<Step*> stepsWithin(const Step& step) {
    std::vector<Step*> steps;
    addStepsWithin(step, steps);
    return steps;
}

} // namespace weir::lowering::chart
