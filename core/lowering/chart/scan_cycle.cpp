#include "core/lowering/chart/scan_cycle.h"

#include "core/lowering/chart/actions.h"
#include "core/lowering/chart/calls.h"
#include "core/lowering/chart/firing.h"

#include <fmt/core.h>

#include <algorithm>

namespace weir::lowering::chart {
namespace {

using model::BinaryOperator;
using model::Qualifier;
using model::StepKind;

/// All that lies within a scope, in the order written.
struct Order {
    std::vector<Scope*> scopes;
    std::vector<Scope*> sequences; ///< The scopes that are no body of a step.
    std::vector<const Step*> outerFirst;
    std::vector<const Step*> innerFirst;

    void add(Scope& scope) {
        scopes.push_back(&scope);
        if (scope.owner == nullptr) {
            sequences.push_back(&scope);
        }
        for (const Step* step : scope.steps) {
            outerFirst.push_back(step);
            addAll(step->bodies);
            addAll(step->processes);
            innerFirst.push_back(step);
        }
        addAll(scope.workspaces);
    }

    void addAll(const std::vector<Scope*>& inner) {
        for (Scope* scope : inner) {
            add(*scope);
        }
    }
};

Statements settingActivity(const Step& step, bool isNowActive) {
    return {assignment(isActive(step), boolean(isNowActive), step.range()),
            assignment(timerOf(step), integer(0), step.range()), assignment(secondsOf(step), integer(0), step.range())};
}

/// Changes nothing, but makes the variable an output of the algorithm even if nothing else in it sets it.
model::Statement keep(const ExpressionPtr& variable) {
    return assignment(variable, call("pre", {variable}, variable->range), variable->range);
}

/// A call begins at its enter step, and at the initial steps of its workspaces.
std::vector<const Step*> firstStepsOf(const Scope& call, SourceRange use) {
    std::vector<const Step*> steps{&entryOf(call, use)};
    std::ranges::copy_if(stepsHeldBy(call), std::back_inserter(steps), isActiveAtStart);
    return steps;
}

void flagBeginning(Bookkeeping& book, const Step& step, SourceRange use, Statements& statements) {
    if (step.kind() != StepKind::Macro || std::ranges::none_of(step.bodies.front()->steps, isActiveAtStart)) {
        flagEntry(book, step, nullptr, use, statements);
        return;
    }
    statements.push_back(assignment(book.enters(step), boolean(true), use));
    for (const Step* inner : step.bodies.front()->steps) {
        if (isActiveAtStart(inner)) {
            flagBeginning(book, *inner, use, statements);
        }
    }
}

/// Writes one branch of the algorithm: the start, or a scan.
class Cycle {
public:
    Cycle(const Lowering& lowering, const Order& order) : lowering_(lowering), book_(lowering.book), order_(order) {}

    Statements start() {
        for (Scope* scope : order_.scopes) {
            giveStartValues(*scope);
        }
        rememberForEdges();
        for (const Scope* sequence : order_.sequences) {
            for (const Step* step : sequence->steps) {
                if (isActiveAtStart(step) && !isWithinProcedure(*sequence)) {
                    attempt(lowering_.diagnostics, [&] { enterAtOnce(*step, statements_); });
                }
            }
        }
        startProcesses();
        followWithNormalActions(true);

        Statements keeping;
        for (const ExpressionPtr& variable : book_.others()) {
            keeping.push_back(keep(variable));
        }
        append(keeping, std::move(statements_));
        return keeping;
    }

    Statements scan() {
        tickWorkspaces();
        append(statements_, fireTransitions(lowering_, order_.sequences));
        rememberForEdges();
        for (const Step* step : order_.innerFirst) {
            leave(*step);
        }
        for (const Step* step : order_.outerFirst) {
            attempt(lowering_.diagnostics, [&] { enter(*step); });
        }
        for (const Step* step : order_.innerFirst) {
            updateActivity(*step);
        }
        endProcesses();
        startProcesses();
        runPeriodicActions();
        followWithNormalActions(false);
        followWithNormalActions(true);

        // Only now is it known which flags there are.
        Statements clearing;
        for (const ExpressionPtr& flag : book_.flags()) {
            clearing.push_back(assignment(flag, boolean(false), flag->range));
        }
        append(clearing, std::move(statements_));
        return clearing;
    }

private:
    Statements actions(const Step& step, Qualifier qualifier) const { return actionsOf(lowering_, step, qualifier); }

    void giveStartValues(Scope& scope) {
        for (const Variable* variable : scope.variables) {
            if (variable->isList()) {
                attempt(lowering_.diagnostics, [&] { restart(lowering_, scope, *variable, statements_); });
            } else if (variable->source == Source::Held) {
                statements_.push_back(keep(reference(variable->path, variable->declaration->nameRange)));
            }
        }
        if (scope.workspace != nullptr) {
            statements_.push_back(assignment(book_.isEnabled(scope), boolean(scope.workspace->isEnabled), scope.range));
        }
    }

    void rememberForEdges() {
        for (const auto& [name, edges] : book_.edgeMemories()) {
            for (const EdgeMemory& edge : edges) {
                if (!edge.isSampled) {
                    const SourceRange range = edge.memory->range;
                    appendIf(statements_, lowering_.isAtStart ? boolean(true) : book_.runs(*edge.clock),
                             {assignment(edge.memory, convert(edge.watched, ValueType::Boolean), range)}, range);
                }
            }
        }
    }

    void tickWorkspaces() {
        for (const Scope* scope : order_.sequences) {
            if (scope->workspace == nullptr) {
                continue;
            }
            Statements tick;
            ExpressionPtr isDue = boolean(true);
            if (const int every = scope->workspace->every; every > 1) {
                const ExpressionPtr phase = book_.phase(*scope);
                tick.push_back(assignment(phase, call("mod", {plus(phase, 1), integer(every)}), scope->range));
                isDue = binary(BinaryOperator::Equal, phase, integer(0));
            }
            tick.push_back(assignment(book_.runs(*scope), both(book_.isEnabled(*scope), isDue), scope->range));
            appendIf(statements_, book_.runs(*scope->holder->clock), std::move(tick), scope->range);
        }
    }

    ExpressionPtr wasActiveAtAbort(const Step& macro, const Step& inner) {
        return book_.variable(&inner, inner.path, fmt::format("in the history of {}", dotted(macro.path)),
                              ValueType::Boolean, inner.range());
    }

    void leave(const Step& step) {
        Statements aborting = actions(step, Qualifier::Abort);
        if (step.hasHistory) {
            aborting.push_back(assignment(book_.hasHistory(step), boolean(true), step.range()));
            for (const Step* inner : stepsWithin(step)) {
                aborting.push_back(assignment(wasActiveAtAbort(step, *inner), isActive(*inner), inner->range()));
            }
        }
        appendIf(statements_,
                 {{isAborted(book_, step), std::move(aborting)}, {book_.leaves(step), actions(step, Qualifier::Exit)}},
                 step.range());
    }

    void resumeWithin(const Step& macro, const Step& step, Statements& statements) {
        for (const Scope* body : step.bodies) {
            for (const Step* inner : stepsHeldBy(*body)) {
                Statements entering;
                if (inner->definition->resumption == model::Resumption::Never) {
                    flagEntry(book_, *inner, nullptr, inner->range(), entering);
                } else {
                    entering.push_back(assignment(book_.enters(*inner), boolean(true), inner->range()));
                    resumeWithin(macro, *inner, entering);
                }
                appendIf(statements, wasActiveAtAbort(macro, *inner), std::move(entering), inner->range());
            }
        }
    }

    void resume(const Step& macro) {
        Statements resuming{assignment(book_.enters(macro), boolean(true), macro.range())};
        resumeWithin(macro, macro, resuming);
        const std::string message = fmt::format(
            "'{}' is entered through its history port and was never aborted, so the token is lost", dotted(macro.path));
        appendIf(statements_,
                 {{both(isResumed(book_, macro), book_.hasHistory(macro)), std::move(resuming)},
                  {isResumed(book_, macro), {warning(message, macro.range())}}},
                 macro.range());
    }

    Statements entryActions(const Step& step) {
        Statements statements = actions(step, Qualifier::Entry);
        if (step.kind() == StepKind::Process) {
            append(statements, startProcess(lowering_, step, step.call));
        }
        return statements;
    }

    void enter(const Step& step) {
        if (step.hasHistory) {
            resume(step);
        }
        if (step.definition->resumption == model::Resumption::Always) {
            // One abort is resumed once. The next entry after that begins afresh.
            appendIf(statements_, book_.enters(step),
                     {assignment(book_.hasHistory(step), boolean(false), step.range())}, step.range());
        }
        appendIf(statements_, book_.enters(step), entryActions(step), step.range());
        if (step.kind() == StepKind::Procedure) {
            // A second token abandons the call that the first one made.
            Statements calling;
            for (const Step* inner : stepsWithin(step)) {
                calling.push_back(assignment(book_.leaves(*inner), boolean(true), step.range()));
            }
            append(calling, startProcedure(lowering_, step, [&](const Scope& copy, Statements& statements) {
                       for (const Step* first : firstStepsOf(copy, step.call.range)) {
                           flagBeginning(book_, *first, step.call.range, statements);
                       }
                   }));
            appendIf(statements_, beginsCall(book_, step), std::move(calling), step.range());
        }
    }

    /// Without flags to wait for, as at the start time and when a process begins.
    void enterAtOnce(const Step& step, Statements& statements) {
        append(statements, entryActions(step));
        if (step.kind() == StepKind::Procedure) {
            append(statements, startProcedure(lowering_, step, [&](const Scope& copy, Statements& calling) {
                       for (const Step* first : firstStepsOf(copy, step.call.range)) {
                           enterAtOnce(*first, calling);
                       }
                   }));
        } else if (step.kind() == StepKind::Macro) {
            const Scope& body = *step.bodies.front();
            std::vector<Step*> entries;
            std::copy_if(body.steps.begin(), body.steps.end(), std::back_inserter(entries), isActiveAtStart);
            for (const Step* inner : entries.empty() ? std::vector{&entryOf(body, step.range())} : entries) {
                enterAtOnce(*inner, statements);
            }
        }
        append(statements, settingActivity(step, true));
        statements.push_back(assignment(book_.enters(step), boolean(true), step.range()));
    }

    void updateActivity(const Step& step) {
        ExpressionPtr ends = book_.leaves(step);
        if (step.kind() == StepKind::Macro) {
            model::Expressions tokens;
            for (const Step* inner : step.bodies.front()->steps) {
                tokens.push_back(isActive(*inner));
            }
            ends = both(ends, negation(anyOf(tokens)));
        }
        appendIf(statements_, {{book_.enters(step), settingActivity(step, true)}, {ends, settingActivity(step, false)}},
                 step.range());
    }

    void endIfAtExit(const Scope& process, Statements& statements) {
        model::Expressions exits;
        Statements ending{assignment(book_.isRunning(process), boolean(false), process.range)};
        for (const Step* step : stepsHeldBy(process)) {
            if (step->definition->isExit && step->scope == &process) {
                exits.push_back(isActive(*step));
            }
            append(ending, settingActivity(*step, false));
            for (const Step* inner : stepsWithin(*step)) {
                append(ending, settingActivity(*inner, false));
            }
        }
        appendIf(statements, anyOf(exits), std::move(ending), process.range);
    }

    void endProcesses() {
        for (const Scope* scope : order_.sequences) {
            if (scope->kind == ScopeKind::ProcessCall) {
                endIfAtExit(*scope, statements_);
            }
        }
    }

    /// In a loop, since the S actions of one call may start another.
    void startProcesses() {
        Statements round;
        for (const Scope* scope : order_.sequences) {
            if (scope->kind != ScopeKind::ProcessCall) {
                continue;
            }
            attempt(lowering_.diagnostics, [&] {
                const Step& entry = entryOf(*scope, scope->range);
                Statements starting{assignment(startsFlag(book_, *scope), boolean(false), scope->range),
                                    assignment(book_.flag(*scope, "is new"), boolean(true), scope->range)};
                for (const Step* first : firstStepsOf(*scope, scope->range)) {
                    enterAtOnce(*first, starting);
                }
                if (entry.definition->isExit) {
                    endIfAtExit(*scope, starting);
                }
                appendIf(round, startsFlag(book_, *scope), std::move(starting), scope->range);
            });
        }
        if (!round.empty()) {
            const Scope& chart = lowering_.chart.scopes.front();
            round.insert(round.begin(), assignment(startsFlag(book_, chart), boolean(false), chart.range));
            statements_.push_back({model::While{startsFlag(book_, chart), std::move(round)}, chart.range});
        }
    }

    void runPeriodicActions() {
        bool startsProcesses = false;
        for (const Step* step : order_.innerFirst) {
            const Scope& clock = *step->scope->clock;
            const ExpressionPtr microseconds =
                binary(BinaryOperator::Multiply, timerOf(*step), book_.microseconds(clock));
            Statements staying{
                assignment(timerOf(*step), plus(timerOf(*step), 1), step->range()),
                assignment(secondsOf(*step), binary(BinaryOperator::Divide, microseconds, real(1e6)), step->range())};
            append(staying, actions(*step, Qualifier::Periodic));
            appendIf(statements_, both(both(isActive(*step), negation(book_.enters(*step))), book_.runs(clock)),
                     std::move(staying), step->range());
            for (const auto& [action, site] : step->spawns) {
                startsProcesses |= action->qualifier == Qualifier::Periodic;
            }
        }
        if (startsProcesses) {
            startProcesses();
        }
    }

    /// Whether the step has become active in this scan. In a new call it has, whatever it was in the last one.
    ExpressionPtr isNewlyActive(const Step& step) {
        ExpressionPtr isNew = negation(call("pre", {isActive(step)}));
        const Scope* scope = step.scope;
        while (scope->procedure == nullptr && scope->holder != nullptr) {
            scope = scope->holder;
        }
        if (scope->procedure != nullptr) {
            isNew = either(isNew,
                           scope->owner != nullptr ? beginsCall(book_, *scope->owner) : book_.flag(*scope, "is new"));
        }
        return both(isActive(step), isNew);
    }

    void followWithNormalActions(bool value) {
        for (const Step* step : order_.outerFirst) {
            Statements following = actionsOf(lowering_, *step, Qualifier::Normal, value);
            if (!following.empty()) {
                const ExpressionPtr hasChanged =
                    value ? isNewlyActive(*step) : both(call("pre", {isActive(*step)}), negation(isActive(*step)));
                appendIf(statements_, hasChanged, std::move(following), step->range());
            }
        }
    }

    const Lowering& lowering_;
    Bookkeeping& book_;
    const Order& order_;
    Statements statements_;
};

model::Algorithm sampled(Bookkeeping& book, Statements start, Statements scan, SourceRange range) {
    model::When<model::Statement> when;
    when.branches.push_back({call("initial", {}, range), std::move(start)});
    when.branches.push_back({call("sample", {book.firstScan(), book.scan()}, range), std::move(scan)});
    model::Algorithm algorithm{.range = range};
    algorithm.statements.push_back({std::move(when), range});
    return algorithm;
}

} // namespace

std::vector<model::Algorithm> scanCycle(const Lowering& lowering, Scope& root) {
    Order order;
    order.add(root);
    Lowering atStart = lowering;
    atStart.isAtStart = true;
    Statements scan = Cycle(lowering, order).scan();
    Statements start = Cycle(atStart, order).start();
    std::vector<model::Algorithm> algorithms;
    algorithms.push_back(sampled(lowering.book, std::move(start), std::move(scan), root.range));

    // The edges of inputs have an algorithm apart. It reads them at the start time, and in the chart's own that
    // would close a loop through whatever the chart's outputs drive.
    Statements first;
    Statements later;
    for (const auto& [name, edges] : lowering.book.edgeMemories()) {
        for (const EdgeMemory& edge : edges) {
            if (edge.isSampled) {
                const SourceRange range = edge.memory->range;
                const Value before{call("pre", {edge.watched.expression}, range), edge.watched.type};
                first.push_back(assignment(edge.memory, convert(edge.watched, ValueType::Boolean), range));
                appendIf(later, lowering.book.runs(*edge.clock),
                         {assignment(edge.memory, convert(before, ValueType::Boolean), range)}, range);
            }
        }
    }
    if (!first.empty()) {
        algorithms.push_back(sampled(lowering.book, std::move(first), std::move(later), root.range));
    }
    return algorithms;
}

model::Equation firstScanEquation(const Bookkeeping& book, const Scope& chart) {
    const SourceRange range = book.scan()->range;
    const Name time("time");
    const model::Reference clock{.parts = {{.name = time, .range = range}}, .isGlobal = chart.symbols.contains(time)};
    // The margin lets a start time of 0.3 count as three scans of 0.1.
    const ExpressionPtr scans = binary(BinaryOperator::Divide, makeExpression(clock, range), book.scan(), range);
    const ExpressionPtr passed = call("noEvent", {call("floor", {binary(BinaryOperator::Add, scans, real(1e-6))})});
    return {model::Equality{book.firstScan(), binary(BinaryOperator::Multiply, plus(passed, 1), book.scan())}, range};
}

} // namespace weir::lowering::chart
