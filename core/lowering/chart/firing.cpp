#include "core/lowering/chart/firing.h"

#include <fmt/core.h>

#include <algorithm>
#include <limits>

namespace weir::lowering::chart {
namespace {

using model::BinaryOperator;
using model::StepKind;

model::Statement raise(const ExpressionPtr& flag, SourceRange range) {
    return assignment(flag, boolean(true), range);
}

std::vector<const Step*> exitsOf(const Step& step) {
    std::vector<const Step*> exits;
    for (const Scope* body : step.bodies) {
        std::copy_if(body->steps.begin(), body->steps.end(), std::back_inserter(exits),
                     [](const Step* inner) { return inner->definition->isExit; });
    }
    return exits;
}

/// The exit steps of which one must be active for an ordinary transition to follow this step.
std::vector<const Step*> exitsOf(const Step& step, const Step* port, SourceRange use) {
    std::vector<const Step*> exits = port != nullptr ? std::vector{port} : exitsOf(step);
    if (exits.empty() && !step.bodies.empty()) {
        throw Error(use, fmt::format("'{}' has no exit step, so only an exception can follow it",
                                     step.bodies.front()->name.text()));
    }
    if (exits.size() > 1 && step.kind() == StepKind::Macro) {
        throw Error(use, fmt::format("'{0}' has several exit steps: say which, as in '{0}.{1}'",
                                     step.definition->name.text(), exits.front()->definition->name.text()));
    }
    return exits;
}

ExpressionPtr isFinished(const Step& step, const Step* port, SourceRange use) {
    if (step.kind() != StepKind::Macro && step.kind() != StepKind::Procedure) {
        return isActive(step);
    }
    model::Expressions ways;
    for (const Step* exit : exitsOf(step, port, use)) {
        ways.push_back(isFinished(*exit, nullptr, use));
    }
    return anyOf(ways);
}

/// The steps that a transition takes a token from: those it names, and the exit steps of macro steps among them.
std::vector<const Step*> precedingSteps(const Transition& transition) {
    std::vector<const Step*> steps;
    for (const TransitionEnd& end : transition.from) {
        steps.push_back(end.step);
        const Step* port = end.port;
        while (!transition.definition->isException && steps.back()->kind() == StepKind::Macro) {
            steps.push_back(exitsOf(*steps.back(), port, end.range).at(0));
            port = nullptr;
        }
    }
    return steps;
}

/// The lowest wins.
std::pair<bool, std::int64_t> precedenceOf(const Transition& transition) {
    const std::optional<int>& priority = transition.definition->priority;
    return {!transition.definition->isException, priority ? *priority : std::numeric_limits<std::int64_t>::max()};
}

bool canBeAborted(const Step& step) {
    return step.hasException || (step.scope->owner != nullptr && canBeAborted(*step.scope->owner));
}

class Firing {
public:
    explicit Firing(const Lowering& lowering) : lowering_(lowering), book_(lowering.book) {}

    Statements fire(std::span<Scope* const> sequences) {
        for (Scope* sequence : sequences) {
            gather(*sequence);
        }
        Statements statements;
        settlePrecedence(statements);
        for (Scope* sequence : sequences) {
            appendIf(statements, takesPart(*sequence), fireWithin(*sequence), sequence->range);
        }
        return statements;
    }

private:
    struct Candidate {
        Scope* scope = nullptr;
        const Transition* transition = nullptr;
        std::vector<const Step*> preceding;
        ExpressionPtr mark; ///< Only if it competes with one of another precedence.
    };

    void gather(Scope& scope) {
        for (const Transition& transition : scope.transitions) {
            attempt(lowering_.diagnostics, [&] {
                candidates_.push_back({&scope, &transition, precedingSteps(transition)});
                candidateOf_[&transition] = &candidates_.back();
                for (const Step* step : candidates_.back().preceding) {
                    precedences_[step].emplace(precedenceOf(transition), 0);
                }
            });
        }
        for (const Step* step : scope.steps) {
            for (Scope* body : step->bodies) {
                gather(*body);
            }
        }
    }

    ExpressionPtr takesPart(const Scope& scope) {
        // A workspace within a procedure lasts as long as the call.
        const Scope* life = &scope;
        while (scope.workspace != nullptr && life->procedure == nullptr && life->enclosing != nullptr) {
            life = life->enclosing;
        }
        ExpressionPtr isAlive = life->owner != nullptr                 ? isActive(*life->owner)
                                : life->kind == ScopeKind::ProcessCall ? book_.isRunning(*life)
                                                                       : boolean(true);
        if (life != &scope && life->owner != nullptr) {
            isAlive = both(isAlive, negation(book_.leaves(*life->owner)));
        }
        return both(book_.runs(*scope.clock), isAlive);
    }

    /// Appends `then`, to be run if the transition is enabled and its condition holds.
    void appendIfMarked(const Candidate& candidate, const ExpressionPtr& guard, Statements then,
                        Statements& statements) {
        const model::Transition& written = *candidate.transition->definition;
        model::Expressions needs{guard};
        for (const TransitionEnd& end : candidate.transition->from) {
            needs.push_back(written.isException ? isActive(*end.step) : isFinished(*end.step, end.port, end.range));
        }
        if (!written.condition) {
            throw Error(written.range, "this transition has no condition");
        }
        Statements before;
        const ExpressionPtr holds =
            ExpressionLowering(lowering_, *candidate.scope, before).condition(*written.condition);
        if (before.empty()) {
            appendIf(statements, both(allOf(needs), holds), std::move(then), written.range);
        } else {
            appendIf(before, holds, std::move(then), written.range);
            appendIf(statements, allOf(needs), std::move(before), written.range);
        }
    }

    /// Marks the transitions that compete for a step, and then unmarks each that a marked one beats.
    void settlePrecedence(Statements& statements) {
        for (auto& [step, precedences] : precedences_) {
            int rank = static_cast<int>(precedences.size());
            for (auto& [precedence, itsRank] : precedences) {
                itsRank = rank--;
            }
        }
        Statements marking;
        Statements unmarking;
        for (Candidate& candidate : candidates_) {
            const SourceRange range = candidate.transition->definition->range;
            Statements whenMarked;
            for (const Step* step : candidate.preceding) {
                if (precedences_[step].size() == 1) {
                    continue;
                }
                if (!candidate.mark) {
                    candidate.mark = book_.flag(*step, fmt::format("transition {} is marked", ++markCount_));
                    whenMarked.push_back(raise(candidate.mark, range));
                }
                const ExpressionPtr rank = integer(precedences_[step][precedenceOf(*candidate.transition)]);
                const ExpressionPtr best = book_.variable(step, step->path, "highest rank", ValueType::Integer, range);
                statements.push_back(assignment(best, integer(0), range));
                whenMarked.push_back(assignment(best, call("max", {best, rank}), range));
                unmarking.push_back(
                    assignment(candidate.mark, both(candidate.mark, binary(BinaryOperator::Equal, best, rank)), range));
            }
            if (candidate.mark) {
                attempt(lowering_.diagnostics, [&] {
                    appendIfMarked(candidate, takesPart(*candidate.scope), std::move(whenMarked), marking);
                });
            }
        }
        append(statements, std::move(marking));
        append(statements, std::move(unmarking));
    }

    Statements flagsOf(const Candidate& candidate) {
        const model::Transition& written = *candidate.transition->definition;
        Statements statements;
        for (const Step* step : candidate.preceding) {
            statements.push_back(raise(book_.leaves(*step), written.range));
            if (written.isException) {
                statements.push_back(raise(isAborted(book_, *step), written.range));
            }
        }
        for (const TransitionEnd& end : candidate.transition->to) {
            if (written.entersHistory && end.step->kind() == StepKind::Macro &&
                end.step->definition->resumption != model::Resumption::Never) {
                statements.push_back(raise(isResumed(book_, *end.step), written.range));
            } else {
                attempt(lowering_.diagnostics, [&] { flagEntry(book_, *end.step, end.port, end.range, statements); });
            }
        }
        return statements;
    }

    Statements fireWithin(const Scope& scope) {
        Statements statements;
        for (const Transition& transition : scope.transitions) {
            const Candidate* const candidate = candidateOf_[&transition];
            if (candidate != nullptr && candidate->mark) {
                appendIf(statements, candidate->mark, flagsOf(*candidate), transition.definition->range);
            } else if (candidate != nullptr) {
                attempt(lowering_.diagnostics,
                        [&] { appendIfMarked(*candidate, boolean(true), flagsOf(*candidate), statements); });
            }
        }
        for (const Step* step : scope.steps) {
            fireWithin(*step, statements);
        }
        return statements;
    }

    /// An exception, or the end of a call, takes every token within the step. Then nothing within it fires.
    void fireWithin(const Step& step, Statements& statements) {
        Branches branches;
        if (step.hasException) {
            branches.push_back({isAborted(book_, step), emptying(step, true)});
        }
        if (step.kind() == StepKind::Procedure) {
            branches.push_back({book_.leaves(step), emptying(step, false)});
        }
        branches.push_back({isActive(step), {}});
        for (const Scope* body : step.bodies) {
            append(branches.back().body, fireWithin(*body));
        }
        appendIf(statements, std::move(branches), step.range());
    }

    Statements emptying(const Step& step, bool isAbort) {
        Statements statements;
        for (const Step* inner : stepsWithin(step)) {
            statements.push_back(assignment(book_.leaves(*inner), isActive(*inner), inner->range()));
            if (isAbort) {
                statements.push_back(assignment(isAborted(book_, *inner), isActive(*inner), inner->range()));
            }
        }
        return statements;
    }

    const Lowering& lowering_;
    Bookkeeping& book_;
    std::deque<Candidate> candidates_;
    std::unordered_map<const Transition*, Candidate*> candidateOf_;
    /// Of each step, the precedences of the transitions after it, each with its rank. The highest rank wins.
    std::unordered_map<const Step*, std::map<std::pair<bool, std::int64_t>, int>> precedences_;
    int markCount_ = 0;
};

} // namespace

Statements fireTransitions(const Lowering& lowering, std::span<Scope* const> sequences) {
    return Firing(lowering).fire(sequences);
}

void flagEntry(Bookkeeping& book, const Step& step, const Step* port, SourceRange use, Statements& statements) {
    Statements afresh{raise(book.enters(step), use)};
    if (step.kind() == StepKind::Macro) {
        flagEntry(book, port != nullptr ? *port : entryOf(*step.bodies.front(), use), nullptr, use, afresh);
    } else if (step.kind() == StepKind::Procedure) {
        afresh.push_back(raise(beginsCall(book, step), use));
    }
    if (step.definition->resumption == model::Resumption::Always) {
        appendIf(statements,
                 {{either(book.hasHistory(step), isAborted(book, step)), {raise(isResumed(book, step), use)}},
                  {boolean(true), std::move(afresh)}},
                 use);
    } else {
        append(statements, std::move(afresh));
    }
}

ExpressionPtr isAborted(Bookkeeping& book, const Step& step) {
    return canBeAborted(step) ? book.flag(step, "is aborted") : boolean(false);
}

ExpressionPtr isResumed(Bookkeeping& book, const Step& macro) {
    return book.flag(macro, "is resumed");
}

ExpressionPtr beginsCall(Bookkeeping& book, const Step& step) {
    return book.flag(step, "begins a call");
}

} // namespace weir::lowering::chart
