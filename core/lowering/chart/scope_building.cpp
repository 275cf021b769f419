#include "core/lowering/chart/scope_building.h"

#include "core/base/suggestion.h"
#include "core/lowering/chart/name_lookup.h"
#include "core/lowering/chart/variables.h"
#include "core/model/members.h"

#include <fmt/core.h>

#include <algorithm>

namespace weir::lowering::chart {
namespace {

using model::StepKind;

Step& stepNamed(const Scope& scope, Name name, SourceRange range) {
    const auto found = scope.symbols.find(name);
    if (found != scope.symbols.end() && std::holds_alternative<Step*>(found->second)) {
        return *std::get<Step*>(found->second);
    }
    std::vector<std::string> names;
    names.reserve(scope.steps.size());
    for (const Step* step : scope.steps) {
        names.push_back(step->definition->name.text());
    }
    throw Error({Severity::Invalid, fmt::format("no step named '{}' in {}", name.text(), scope.name.text()), range,
                 didYouMean(name.text(), names)});
}

TransitionEnd endOf(const Scope& scope, const model::StepReference& written, bool isEntry);

/// Of an end that names its step from the top of the chart.
TransitionEnd remoteEndOf(const Scope& scope, const model::StepReference& written, bool isEntry) {
    if (scope.clock != &scope || isWithinProcedure(scope)) {
        throw Error(
            written.range,
            "connection posts cannot lead into or out of a macro step or a procedure: use its enter and exit steps",
            Severity::Unsupported);
    }
    NamePath path = extended(*written.level, written.step);
    if (!written.port.empty()) {
        path.push_back(written.port);
    }
    const Scope* level = &scope;
    while (level->enclosing != nullptr) {
        level = level->enclosing;
    }
    std::span<const Name> rest = path;
    for (; rest.size() > 1; rest = rest.subspan(1)) {
        const auto inner = std::ranges::find(level->workspaces, rest.front(), &Scope::name);
        if (inner == level->workspaces.end()) {
            break;
        }
        level = *inner;
    }
    if (rest.size() > 2) {
        throw Error(written.range,
                    fmt::format("no workspace named '{}' in {}", rest.front().text(), level->name.text()));
    }
    const TransitionEnd end =
        endOf(*level, {rest.front(), rest.size() == 2 ? rest.back() : Name(), written.range}, isEntry);
    end.step->followsPost |= isEntry && level != &scope;
    return end;
}

TransitionEnd endOf(const Scope& scope, const model::StepReference& written, bool isEntry) {
    if (written.level) {
        return remoteEndOf(scope, written, isEntry);
    }
    TransitionEnd end{.step = &stepNamed(scope, written.step, written.range), .range = written.range};
    if (written.port.empty()) {
        return end;
    }
    if (end.step->kind() != StepKind::Macro) {
        throw Error(written.range, fmt::format("'{}' is no macro step, so it has no entry or exit named '{}'",
                                               written.step.text(), written.port.text()));
    }
    end.port = &stepNamed(*end.step->bodies.front(), written.port, written.range);
    if (!(isEntry ? end.port->definition->isEnter : end.port->definition->isExit)) {
        throw Error(written.range, fmt::format("'{}' is not an {} step of '{}'", written.port.text(),
                                               isEntry ? "enter" : "exit", written.step.text()));
    }
    return end;
}

void markSpecialPorts(const Transition& transition) {
    const model::Transition& written = *transition.definition;
    if (written.isException && transition.from.empty()) {
        throw Error(written.range, "an exception transition needs a step to abort");
    }
    for (const TransitionEnd& end : transition.from) {
        if (written.isException && end.port != nullptr) {
            throw Error(end.range, "an exception aborts the whole macro step, so it names no exit step");
        }
        end.step->hasException |= written.isException;
    }
    bool hasMacro = false;
    for (const TransitionEnd& end : transition.to) {
        if (written.entersHistory && end.port != nullptr) {
            throw Error(end.range, "the history port resumes the whole macro step, so it names no enter step");
        }
        hasMacro |= end.step->kind() == StepKind::Macro;
        end.step->hasHistory |= written.entersHistory && end.step->kind() == StepKind::Macro;
    }
    if (written.entersHistory && !hasMacro) {
        throw Error(written.range, "only a macro step has a history port, and this transition leads to none");
    }
}

class ScopeBuilder {
public:
    ScopeBuilder(UnfoldedChart& chart, Diagnostics& diagnostics) : chart_(chart), diagnostics_(diagnostics) {}

    void addVariable(Scope& scope, const model::Component& component, const model::ClassEntry& supplier) {
        attempt(diagnostics_, [&] {
            if (scope.kind != ScopeKind::Chart && component.referent) {
                declare(scope, component.name, &findVariable(*scope.enclosing, *component.referent),
                        component.nameRange);
                return;
            }
            if (scope.kind != ScopeKind::Chart && component.causality != model::Causality::None) {
                throw Error(component.nameRange, "inputs and outputs are declared by the chart itself, not within it");
            }
            Variable& variable = chart_.variables.emplace_back(
                describe(*chart_.snapshot, supplier, component, pathWithin(scope, component.name)));
            if (&supplier != chart_.entry) {
                variable.superclass = superclassLeadingTo(*chart_.snapshot, *chart_.entry, supplier);
            }
            if (variable.superclass && variable.isList()) {
                throw Error(component.nameRange, "Weir cannot inherit a list: declare it in the chart that uses it",
                            Severity::Unsupported);
            }
            // Each call gives its variables their values anew.
            variable.isWritten = variable.source == Source::Held && isWithinProcedure(scope);
            declare(scope, component.name, &variable, component.nameRange);
            scope.variables.push_back(&variable);
        });
    }

    void fill(Scope& scope, const model::ChartContents& contents, const References& references = {}) {
        scope.symbols.insert(references.begin(), references.end());
        for (const model::Component& component : contents.variables) {
            const auto isPassed = [&](const auto& reference) { return reference.first == component.name; };
            if (std::none_of(references.begin(), references.end(), isPassed)) {
                addVariable(scope, component, *chart_.entry);
            }
        }
        for (const model::Step& step : contents.steps) {
            attempt(diagnostics_, [&] { addStep(scope, step); });
        }
        for (const model::Workspace& workspace : contents.workspaces) {
            attempt(diagnostics_, [&] { addWorkspace(scope, workspace); });
        }
        for (const model::Procedure& procedure : contents.procedures) {
            attempt(diagnostics_, [&] {
                declare(scope, procedure.name, Procedure{&procedure, &scope}, procedure.range);
                scope.procedures.push_back({&procedure, &scope});
            });
        }
        for (const model::Transition& transition : contents.transitions) {
            transitions_.emplace_back(&scope, &transition);
        }
    }

    /// Last, since connection posts may lead to a step on any level.
    void addTransitions() {
        for (const auto& [scope, transition] : transitions_) {
            addTransition(*scope, *transition);
        }
    }

private:
    /// Within a step, the names x, t and s are taken.
    static NamePath pathWithin(const Scope& scope, Name name) {
        const bool isTaken = scope.owner != nullptr && scope.path == scope.owner->path &&
                             name.text().find_first_of("xts") == 0 &&
                             name.text().find_first_not_of('_', 1) == std::string::npos;
        return extended(scope.path, isTaken ? Name(name.text() + '_') : name);
    }

    static void declare(Scope& scope, Name name, Symbol symbol, SourceRange range) {
        if (const auto [earlier, isNew] = scope.symbols.emplace(name, symbol); !isNew) {
            throw Error(range, fmt::format("'{}' is already the name of {} in {}", name.text(), kindOf(earlier->second),
                                           scope.name.text()));
        }
    }

    Scope& addInner(Scope& outer, ScopeKind kind, Name name, SourceRange range) {
        return chart_.scopes.emplace_back(Scope{.kind = kind,
                                                .name = name,
                                                .path = pathWithin(outer, name),
                                                .range = range,
                                                .enclosing = &outer,
                                                .holder = &outer,
                                                .clock = outer.clock});
    }

    void addStep(Scope& scope, const model::Step& written) {
        Step& added = chart_.steps.emplace_back(Step{&written, pathWithin(scope, written.name), &scope});
        declare(scope, written.name, &added, written.range);
        scope.steps.push_back(&added);
        if (written.kind == StepKind::Macro) {
            Scope& body = addInner(scope, ScopeKind::Macro, written.name, written.range);
            body.owner = &added;
            added.hasHistory = written.resumption == model::Resumption::Always;
            added.bodies.push_back(&body);
            fill(body, written.contents);
        }
        const Scope* sequence = &scope;
        while (sequence->kind == ScopeKind::Macro) {
            sequence = sequence->enclosing;
        }
        if (written.isInitial && sequence->procedure != nullptr) {
            throw Error(written.range, "a procedure has no initial step: each call begins at its enter step");
        }
    }

    void addWorkspace(Scope& scope, const model::Workspace& written) {
        Scope& workspace = addInner(scope, ScopeKind::Workspace, written.name, written.range);
        workspace.workspace = &written;
        workspace.clock = &workspace;
        declare(scope, written.name, &workspace, written.range);
        scope.workspaces.push_back(&workspace);
        fill(workspace, written.contents);
        if (written.every < 1) {
            throw Error(written.range, "a workspace runs on every so many scans, and that number is at least 1");
        }
    }

    void addTransition(Scope& scope, const model::Transition& written) {
        Transition transition{.definition = &written};
        for (const model::StepReference& end : written.from) {
            attempt(diagnostics_, [&] { transition.from.push_back(endOf(scope, end, false)); });
        }
        for (const model::StepReference& end : written.to) {
            attempt(diagnostics_, [&] { transition.to.push_back(endOf(scope, end, true)); });
        }
        if (transition.from.size() == written.from.size() && transition.to.size() == written.to.size()) {
            attempt(diagnostics_, [&] { markSpecialPorts(transition); });
        }
        scope.transitions.push_back(std::move(transition));
    }

    UnfoldedChart& chart_;
    Diagnostics& diagnostics_;
    std::vector<std::pair<Scope*, const model::Transition*>> transitions_;
};

} // namespace

Scope& addChartScope(UnfoldedChart& chart, Diagnostics& diagnostics) {
    const model::Class& definition = *chart.entry->definition;
    Scope& scope = chart.scopes.emplace_back(Scope{.name = definition.name, .range = definition.nameRange});
    scope.clock = &scope;
    ScopeBuilder builder(chart, diagnostics);
    for (const model::Member& member : componentsOf(*chart.snapshot, *chart.entry)) {
        builder.addVariable(scope, *member.component, *member.supplier);
    }
    builder.fill(scope, definition.chart->contents);
    builder.addTransitions();
    return scope;
}

Scope& addCallScope(UnfoldedChart& chart, Scope call, const References& references, Diagnostics& diagnostics) {
    Scope& scope = chart.scopes.emplace_back(std::move(call));
    ScopeBuilder builder(chart, diagnostics);
    builder.fill(scope, scope.procedure->contents, references);
    builder.addTransitions();
    return scope;
}

} // namespace weir::lowering::chart
