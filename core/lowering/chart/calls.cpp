#include "core/lowering/chart/calls.h"

#include "core/lowering/chart/lists.h"
#include "core/lowering/chart/variables.h"

#include <fmt/core.h>

#include <algorithm>

namespace weir::lowering::chart {
namespace {

using Start = std::function<Statements(const Callee&)>;

void restartAll(const Lowering& lowering, Scope& scope, std::span<const model::ProcedureArgument> passed,
                Statements& statements) {
    for (const Variable* variable : scope.variables) {
        const auto isPassed = [&](const auto& argument) { return argument.parameter == variable->declaration->name; };
        if (variable->source == Source::Held && std::none_of(passed.begin(), passed.end(), isPassed)) {
            restart(lowering, scope, *variable, statements);
        }
        const auto& memories = lowering.book.edgeMemories();
        if (const auto found = memories.find(dotted(variable->path)); found != memories.end()) {
            for (const EdgeMemory& edge : found->second) {
                statements.push_back(assignment(edge.memory, convert(edge.watched, ValueType::Boolean), scope.range));
            }
        }
    }
    for (const Step* step : scope.steps) {
        if (step->hasHistory) {
            statements.push_back(assignment(lowering.book.hasHistory(*step), boolean(false), step->range()));
        }
        if (step->kind() == model::StepKind::Macro) {
            restartAll(lowering, *step->bodies.front(), {}, statements);
        }
    }
    for (Scope* workspace : scope.workspaces) {
        restartAll(lowering, *workspace, {}, statements);
        statements.push_back(assignment(lowering.book.isEnabled(*workspace), boolean(workspace->workspace->isEnabled),
                                        workspace->range));
        statements.push_back(assignment(lowering.book.phase(*workspace), integer(0), workspace->range));
    }
}

/// The values come first, since the declarations of other variables may use them.
Statements freshVariables(const Lowering& lowering, Scope& caller, const Callee& callee, Scope& copy) {
    Statements statements;
    for (const model::ProcedureArgument& argument : callee.arguments) {
        const auto symbol = copy.symbols.find(argument.parameter);
        if (argument.isByReference || symbol == copy.symbols.end()) {
            continue;
        }
        attempt(lowering.diagnostics, [&] {
            const Variable& parameter = *std::get<Variable*>(symbol->second);
            if (parameter.isList()) {
                assignList(parameter, caller, *argument.value, statements);
                return;
            }
            const ExpressionPtr value = ExpressionLowering(lowering, caller, statements)
                                            .as(scalarTypeOf(parameter, argument.range), *argument.value);
            statements.push_back(assignment(reference(parameter.path, argument.range), value, argument.range));
        });
    }
    restartAll(lowering, copy, callee.arguments, statements);
    return statements;
}

model::Statement capacityFailure(const model::Procedure& procedure, SourceRange range) {
    return assertion(
        boolean(false),
        text(fmt::format("the procedure '{}' already has {} calls running; raise its 'capacity'", procedure.name.text(),
                         procedure.capacity.value_or(model::Procedure::defaultCapacity))),
        range);
}

Statements startChosen(const Lowering& lowering, Scope& caller, const CallSite& site, const Start& start) {
    if (!site.chooser) {
        return site.callees.empty() ? Statements() : start(site.callees.front());
    }
    Statements statements;
    const Value name = ExpressionLowering(lowering, caller, statements).valueOf(*site.chooser);
    if (name.type != ValueType::String) {
        throw Error(site.range, "this is neither a procedure nor a string that names one");
    }
    Branches branches;
    std::string choices;
    for (const Callee& callee : site.callees) {
        const std::string& candidate = callee.procedure->name.text();
        branches.push_back({equality(name, {text(candidate), ValueType::String}, site.range), start(callee)});
        choices += (choices.empty() ? "" : ", ") + candidate;
    }
    const ExpressionPtr message = binary(
        model::BinaryOperator::Add, binary(model::BinaryOperator::Add, text("no procedure named '"), name.expression),
        text(fmt::format("' can be called here with these arguments; those that can are: {}",
                         choices.empty() ? "none" : choices)));
    branches.push_back({boolean(true), {assertion(boolean(false), message, site.range)}});
    appendIf(statements, std::move(branches), site.range);
    return statements;
}

} // namespace

Statements startProcedure(const Lowering& lowering, const Step& step,
                          const std::function<void(const Scope& copy, Statements&)>& enter) {
    return startChosen(lowering, *step.scope, step.call, [&](const Callee& callee) {
        if (callee.copies.empty()) {
            return Statements{capacityFailure(*callee.procedure, step.call.range)};
        }
        Statements statements = freshVariables(lowering, *step.scope, callee, *callee.copies.front());
        enter(*callee.copies.front(), statements);
        return statements;
    });
}

Statements startProcess(const Lowering& lowering, const Step& step, const CallSite& site) {
    Bookkeeping& book = lowering.book;
    return startChosen(lowering, *step.scope, site, [&](const Callee& callee) {
        Branches branches;
        for (Scope* copy : callee.copies) {
            Statements taking = freshVariables(lowering, *step.scope, callee, *copy);
            taking.push_back(assignment(book.isRunning(*copy), boolean(true), site.range));
            taking.push_back(assignment(startsFlag(book, *copy), boolean(true), site.range));
            branches.push_back({negation(book.isRunning(*copy)), std::move(taking)});
        }
        branches.push_back({boolean(true), {capacityFailure(*callee.procedure, site.range)}});
        Statements statements;
        appendIf(statements, std::move(branches), site.range);
        statements.push_back(assignment(startsFlag(book, lowering.chart.scopes.front()), boolean(true), site.range));
        return statements;
    });
}

ExpressionPtr startsFlag(Bookkeeping& book, const Scope& scope) {
    return book.flag(scope, scope.kind == ScopeKind::Chart ? "a call starts" : "starts");
}

void restart(const Lowering& lowering, Scope& scope, const Variable& variable, Statements& statements) {
    const SourceRange range = variable.declaration->nameRange;
    const ExpressionPtr start = qualified(scope, startOf(variable), !lowering.isAtStart);
    if (!variable.isList()) {
        const ValueType type = scalarTypeOf(variable, range);
        statements.push_back(assignment(reference(variable.path, range), start ? start : zeroOf(type), range));
        return;
    }
    const auto* const items = start ? start->as<model::ArrayConstructor>() : nullptr;
    if (start && (items == nullptr || !items->iterators.empty())) {
        throw Error(start->range, "a list starts with its items written out, such as [1, 2, 3]");
    }
    ListMethods(variable, statements, range).replaceAll(items != nullptr ? items->elements : model::Expressions());
}

void assignList(const Variable& list, Scope& scope, const model::Expression& source, Statements& statements) {
    const Variable& original = findVariable(scope, source);
    if (!original.isList()) {
        throw Error(source.range,
                    fmt::format("'{}' is a list, and can only be given another list", list.declaration->name.text()));
    }
    ListMethods(list, statements, source.range).copy(original);
}

} // namespace weir::lowering::chart
