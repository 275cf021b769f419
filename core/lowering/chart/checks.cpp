#include "core/lowering/chart/checks.h"

#include "core/lowering/chart/name_lookup.h"
#include "core/model/expression_text.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>
#include <unordered_set>

namespace weir::lowering::chart {
namespace {

const std::string& nameOf(const Step* step) {
    return step->definition->name.text();
}

bool isBeginning(const Step* step) {
    return isActiveAtStart(step) || (step->definition->isEnter && step->scope->clock != step->scope);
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

class ScopeCheck {
public:
    ScopeCheck(const Scope& scope, Diagnostics& diagnostics) : scope_(scope), diagnostics_(diagnostics) {
        for (const Transition& transition : scope.transitions) {
            for (const TransitionEnd& end : transition.from) {
                following_[end.step].push_back(&transition);
            }
        }
    }

    void run() {
        findUnreachableSteps();
        bool hasTwins = false;
        for (const Step* step : scope_.steps) {
            hasTwins |= findTwinAlternatives(step);
        }
        const auto makesTokens = [](const Transition& each) { return each.to.size() > 1 || each.from.empty(); };
        const bool hasOneToken = !hasTwins &&
                                 std::count_if(scope_.steps.begin(), scope_.steps.end(), isBeginning) <= 1 &&
                                 std::none_of(scope_.transitions.begin(), scope_.transitions.end(), makesTokens);
        for (const Transition& transition : scope_.transitions) {
            if (hasOneToken && transition.from.size() > 1) {
                diagnostics_.warning(
                    transition.definition->range,
                    "this join waits for several steps at once, and no parallel split comes before it");
            }
            if (transition.to.size() > 1) {
                findConflictingWrites(transition);
            }
        }
    }

private:
    void findUnreachableSteps() {
        std::vector<const Step*> pending;
        std::unordered_set<const Step*> reached;
        const auto reach = [&](const Step* step) {
            if (reached.insert(step).second) {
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
            if (transition.from.empty()) {
                fire(transition);
            }
        }
        if (reached.empty() && !scope_.steps.empty()) {
            diagnostics_.warning(scope_.range,
                                 fmt::format("no step of '{}' is initial, so none is ever active", scope_.name.text()));
            return;
        }
        std::unordered_map<const Transition*, std::size_t> tokens;
        while (!pending.empty()) {
            const Step* const step = pending.back();
            pending.pop_back();
            for (const Transition* transition : following_[step]) {
                if (++tokens[transition] == transition->from.size()) {
                    fire(*transition);
                }
            }
        }
        for (const Step* step : scope_.steps) {
            if (!reached.contains(step)) {
                diagnostics_.warning(step->range(), fmt::format("no token can reach the step '{}'", nameOf(step)));
            }
        }
    }

    bool findTwinAlternatives(const Step* step) {
        std::set<std::tuple<std::string, std::optional<int>, bool, const Step*>> seen;
        bool hasTwins = false;
        for (const Transition* transition : following_[step]) {
            const model::Transition& written = *transition->definition;
            if (transition->from.size() == 1 && !seen.emplace(textOf(*written.condition), written.priority,
                                                              written.isException, transition->from[0].port)
                                                     .second) {
                hasTwins = true;
                diagnostics_.add(
                    {Severity::Warning,
                     fmt::format("another transition after '{}' has the same condition, so both fire", nameOf(step)),
                     written.range,
                     {{"give one a priority, or make it one transition to both steps"}}});
            }
        }
        return hasTwins;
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

    const Scope& scope_;
    Diagnostics& diagnostics_;
    std::unordered_map<const Step*, std::vector<const Transition*>> following_;
    std::unordered_set<const Step*> inBranch_;
};

} // namespace

void warnOfLikelyMistakes(const UnfoldedChart& chart, Diagnostics& diagnostics) {
    for (const Scope& scope : chart.scopes) {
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
