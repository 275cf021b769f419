#include "core/lowering/chart/checks.h"

#include "core/lowering/chart/concurrency.h"
#include "core/lowering/chart/exclusion.h"
#include "core/lowering/chart/name_lookup.h"
#include "core/model/expression_text.h"

#include <fmt/core.h>

#include <algorithm>
#include <unordered_set>

namespace weir::lowering::chart {
namespace {

/// Each alternative is compared with this many before it, so that a step with thousands costs no more than linear time.
constexpr std::size_t mostRivals = 32;

const std::string& nameOf(const Step* step) {
    return step->definition->name.text();
}

bool isBeginning(const Step* step) {
    return isActiveAtStart(step) || step->followsPost ||
           (step->definition->isEnter && step->scope->clock != step->scope);
}

bool reads(const model::Expression& expression, Scope& scope, const Variable& variable) {
    if (const auto* const name = expression.as<model::Reference>()) {
        const std::optional<Found> found = find(scope, name->parts);
        const auto* const meant = found ? std::get_if<Variable*>(&found->symbol) : nullptr;
        return meant != nullptr && *meant == &variable;
    }
    const model::Expressions operands = operandsOf(expression);
    return std::any_of(operands.begin(), operands.end(),
                       [&](const ExpressionPtr& operand) { return reads(*operand, scope, variable); });
}

std::vector<const Step*> stepsOf(const std::vector<TransitionEnd>& ends) {
    std::vector<const Step*> steps(ends.size());
    std::ranges::transform(ends, steps.begin(), &TransitionEnd::step);
    return steps;
}

/// Whether they wait for the same tokens, and neither beats the other.
bool areRivals(const Transition& first, const Transition& second) {
    const auto placeOf = [](const TransitionEnd& end) { return std::pair(end.step, end.port); };
    return first.definition->priority == second.definition->priority &&
           first.definition->isException == second.definition->isException &&
           std::ranges::is_permutation(first.from, second.from, {}, placeOf, placeOf);
}

class ScopeCheck {
public:
    ScopeCheck(Scope& scope, Diagnostics& diagnostics) : scope_(scope), diagnostics_(diagnostics) {
        for (const Transition& transition : scope.transitions) {
            for (const TransitionEnd& end : transition.from) {
                following_[end.step].push_back(&transition);
            }
        }
    }

    void run() {
        findUnreachableSteps();
        for (const Step* step : scope_.steps) {
            findAlternativesThatMeet(step);
        }
        findDeadJoins();
        for (const Transition& transition : scope_.transitions) {
            if (transition.to.size() > 1) {
                findConflictingWrites(transition);
            }
        }
    }

private:
    /// How many are steps of this level.
    std::ptrdiff_t ownAmong(const std::vector<TransitionEnd>& ends) const {
        return std::ranges::count(ends, &scope_, [](const TransitionEnd& end) { return end.step->scope; });
    }

    void findUnreachableSteps() {
        std::vector<const Step*> pending;
        const auto reach = [&](const Step* step) {
            if (step->scope == &scope_ && reached_.insert(step).second) {
                pending.push_back(step);
            }
        };
        const auto fire = [&](const Transition& transition) {
            for (const TransitionEnd& end : transition.to) {
                reach(end.step);
            }
        };
        for (const Step* step : scope_.steps) {
            if (isBeginning(step)) {
                reach(step);
            }
        }
        for (const Transition& transition : scope_.transitions) {
            if (ownAmong(transition.from) == 0) {
                fire(transition);
            }
        }
        if (reached_.empty() && !scope_.steps.empty()) {
            diagnostics_.warning(scope_.range,
                                 fmt::format("no step of '{}' is initial, so none is ever active", scope_.name.text()));
            return;
        }
        std::unordered_map<const Transition*, std::ptrdiff_t> tokens;
        while (!pending.empty()) {
            const Step* const step = pending.back();
            pending.pop_back();
            for (const Transition* transition : following_[step]) {
                if (++tokens[transition] == ownAmong(transition->from)) {
                    fire(*transition);
                }
            }
        }
        for (const Step* step : scope_.steps) {
            if (!reached_.contains(step)) {
                diagnostics_.warning(step->range(), fmt::format("no token can reach the step '{}'", nameOf(step)));
            }
        }
    }

    void findAlternativesThatMeet(const Step* step) {
        const std::vector<const Transition*>& alternatives = following_[step];
        for (std::size_t index = 1; index < alternatives.size(); ++index) {
            const Transition& later = *alternatives[index];
            for (std::size_t other = index - std::min(index, mostRivals); other < index; ++other) {
                if (later.from.front().step == step && areRivals(*alternatives[other], later) &&
                    warnIfBothFire(*alternatives[other], later)) {
                    break;
                }
            }
        }
    }

    bool warnIfBothFire(const Transition& earlier, const Transition& later) {
        const model::Transition& first = *earlier.definition;
        const model::Transition& second = *later.definition;
        const std::string& name = nameOf(later.from.front().step);
        if (textOf(*first.condition) == textOf(*second.condition)) {
            Concurrency::Move& both = twins_.emplace_back(Concurrency::Move{stepsOf(later.from), stepsOf(later.to)});
            std::ranges::copy(stepsOf(earlier.to), std::back_inserter(both.to));
            diagnostics_.add({Severity::Warning,
                              fmt::format("another transition after '{}' has the same condition, so both fire", name),
                              second.range,
                              {{"give one a priority, or make it one transition to both steps"}}});
            return true;
        }
        const bool canMeet = canHoldTogether(scope_, *first.condition, *second.condition);
        if (canMeet) {
            diagnostics_.add(
                {Severity::Warning,
                 fmt::format("the alternatives '{}' and '{}' after '{}' may hold together, and then both fire",
                             first.conditionText, second.conditionText, name),
                 second.range,
                 {{"give one a priority, or make the conditions exclude each other"}}});
        }
        return canMeet;
    }

    void findDeadJoins() {
        const auto isJoin = [](const Transition& each) { return each.from.size() > 1; };
        const auto hasPosts = [this](const Transition& each) {
            return ownAmong(each.from) + ownAmong(each.to) != std::ssize(each.from) + std::ssize(each.to);
        };
        if (std::ranges::none_of(scope_.transitions, isJoin) || std::ranges::any_of(scope_.transitions, hasPosts) ||
            std::ranges::any_of(scope_.steps, &Step::followsPost) || scope_.steps.size() > Concurrency::mostSteps) {
            return;
        }
        std::vector<const Step*> beginnings;
        std::ranges::copy_if(scope_.steps, std::back_inserter(beginnings), isBeginning);
        std::vector<Concurrency::Move> moves = twins_;
        for (const Transition& transition : scope_.transitions) {
            moves.push_back({stepsOf(transition.from), stepsOf(transition.to)});
        }
        for (const Step* step : scope_.steps) {
            // Tokens may leave a macro step by one exit after another.
            const auto namesExit = [&](const Transition* each) {
                return std::ranges::any_of(each->from,
                                           [&](const TransitionEnd& end) { return end.step == step && end.port; });
            };
            if (std::ranges::any_of(following_[step], namesExit)) {
                moves.push_back({{step}, {step}});
                for (const Transition* transition : following_[step]) {
                    std::ranges::copy(stepsOf(transition->to), std::back_inserter(moves.back().to));
                }
            }
        }
        const Concurrency concurrency(scope_.steps, beginnings, moves);
        for (const Transition& transition : scope_.transitions) {
            const std::vector<const Step*> steps = stepsOf(transition.from);
            // A step that no token reaches has been reported as such.
            if (isJoin(transition) && !concurrency.canMeet(steps) &&
                std::ranges::all_of(steps, [this](const Step* step) { return reached_.contains(step); })) {
                diagnostics_.add({Severity::Warning,
                                  "this join can never fire: the steps before it are not active at once",
                                  transition.definition->range,
                                  {{"no parallel split comes before it that gives each of them a token"}}});
            }
        }
    }

    /// From a step up to the next split or join. A step that an earlier branch took is left out.
    std::vector<const Step*> branchFrom(const Step* first) {
        std::vector<const Step*> steps;
        if (inBranch_.insert(first).second) {
            steps.push_back(first);
        }
        for (std::size_t next = 0; next != steps.size();) {
            for (const Transition* transition : following_[steps[next++]]) {
                if (transition->from.size() == 1 && transition->to.size() == 1 &&
                    !transition->definition->isException && inBranch_.insert(transition->to[0].step).second) {
                    steps.push_back(transition->to[0].step);
                }
            }
        }
        return steps;
    }

    /// Counting, as in `n = n + 1`, is no conflict.
    void findConflictingWrites(const Transition& split) {
        for (const TransitionEnd& end : split.from) {
            inBranch_.insert(end.step);
        }
        std::unordered_map<const Variable*, std::pair<const TransitionEnd*, const Step*>> writers;
        for (const TransitionEnd& branch : split.to) {
            for (const Step* step : branchFrom(branch.step)) {
                for (const model::Action& action : step->definition->actions) {
                    if (!action.target || !action.value || action.qualifier == model::Qualifier::Abort) {
                        continue;
                    }
                    const Variable& variable = findVariable(*step->scope, *action.target);
                    if (reads(*action.value, *step->scope, variable)) {
                        continue;
                    }
                    const auto [first, other] = writers.try_emplace(&variable, &branch, step).first->second;
                    if (first != &branch) {
                        diagnostics_.warning(action.range,
                                             fmt::format("'{}' is also set by '{}', in a parallel branch",
                                                         variable.declaration->name.text(), nameOf(other)));
                    }
                }
            }
        }
    }

    Scope& scope_;
    std::unordered_set<const Step*> reached_;
    std::vector<Concurrency::Move> twins_; ///< Pairs of alternatives that are sure to fire together.
    Diagnostics& diagnostics_;
    std::unordered_map<const Step*, std::vector<const Transition*>> following_;
    std::unordered_set<const Step*> inBranch_;
};

} // namespace

void warnOfLikelyMistakes(UnfoldedChart& chart, Diagnostics& diagnostics) {
    for (Scope& scope : chart.scopes) {
        ScopeCheck(scope, diagnostics).run();
    }
    for (const Variable& variable : chart.variables) {
        const model::Component& declaration = *variable.declaration;
        if (declaration.causality == model::Causality::Output && variable.source == Source::Held &&
            !variable.isWritten) {
            diagnostics.warning(declaration.nameRange,
                                fmt::format("no action sets the output '{}'", declaration.name.text()));
        }
    }
}

} // namespace weir::lowering::chart
