#include "core/analysis/events.h"

#include "core/analysis/evaluation.h"
#include "core/analysis/isolation.h"

#include <algorithm>
#include <cmath>
#include <unordered_set>

namespace weir::analysis {
namespace {

class EventClassifier {
public:
    EventClassifier(System& system, flat::ChainRule& rule)
        : system_(system), dae_(system.dae), pool_(dae_.pool()), rule_(rule), constants_(dae_), incidence_(dae_),
          isolation_(dae_, rule) {}

    void run() {
        findWhatVaries();
        // Rounding can keep one that stands at its threshold from settling, unless it has a crossing's hysteresis.
        std::unordered_set<VariableId> iterated;
        for (const MixedLoop& loop : system_.running.mixedLoops) {
            iterated.insert(loop.iterated.begin(), loop.iterated.end());
        }
        for (Block& block : system_.running.blocks) {
            auto* assignment = std::get_if<Assignment>(&block.work);
            if (assignment == nullptr || !dae_.facts[assignment->variable].isEvent ||
                pool_.op(assignment->value) != Op::Event) {
                continue;
            }
            const ExpressionId relation = pool_.operand(assignment->value, 0);
            const bool readsVarying = anyVaries(block.reads);
            if (block.readsTime && !readsVarying && makeTimeEvent(*assignment, relation)) {
                dae_.running.equations[assignment->equation].right = assignment->value;
            } else if (block.readsTime || readsVarying || iterated.contains(assignment->variable)) {
                system_.crossings.push_back({assignment->variable, scaleOf(relation)});
            }
        }
    }

private:
    bool anyVaries(const std::vector<VariableId>& variables) const {
        return std::any_of(variables.begin(), variables.end(), [&](VariableId id) { return system_.varies[id]; });
    }

    void findWhatVaries() {
        system_.varies.resize(dae_.facts.size());
        for (const VariableId id : dae_.facts.ids()) {
            const Facts& facts = dae_.facts[id];
            system_.varies[id] = facts.isState || (facts.source == Source::Solver && dae_.isContinuous(id));
        }
        for (const Block& block : system_.running.blocks) {
            if (block.readsTime || anyVaries(block.reads)) {
                for (const VariableId id : block.gives) {
                    system_.varies[id] = dae_.isContinuous(id);
                }
            }
        }
    }

    double scaleOf(ExpressionId relation) {
        double scale = 1;
        for (const VariableId id : incidence_.variablesIn(relation)) {
            if (const ExpressionId nominal = dae_.model.variables[id].nominal) {
                scale = std::min(scale, std::abs(constants_.valueOf(nominal).value_or(1)));
            }
        }
        // A tiny threshold is there to be told from zero.
        for (const ExpressionId operand : pool_.operands(relation)) {
            if (const double threshold = constants_.valueOf(operand).value_or(0); threshold != 0) {
                scale = std::min(scale, std::abs(threshold));
            }
        }
        return scale;
    }

    /// The constant rate at which the left side gains on the right, if it has one.
    ExpressionId rateOf(const flat::Equation& sides) {
        incidence_.conditionalIn(sides);
        if (incidence_.sawTime()) {
            return {};
        }
        try {
            const std::vector<flat::Partial> gradient = flat::gradientOf(
                rule_, dae_.residualOf(sides), [&](ExpressionId leaf) { return pool_.op(leaf) == Op::Time; });
            const bool isSteady = !gradient.empty() && constants_.valueOf(gradient.front().value).value_or(0) != 0;
            return isSteady ? gradient.front().value : ExpressionId();
        } catch (const flat::NotDifferentiable&) {
            return {};
        }
    }

    bool makeTimeEvent(Assignment& assignment, ExpressionId relation) {
        const Op op = pool_.op(relation);
        if (pool_.type(relation) != Type::Boolean) {
            return false;
        }
        const flat::Equation sides{pool_.operand(relation, 0), pool_.operand(relation, 1)};
        const ExpressionId rate = rateOf(sides);
        if (!rate) {
            return false;
        }
        const ExpressionId time = pool_.make(Op::Time);
        const ExpressionId instant = isolation_.rootOf(dae_.residualOf(sides), time, rate);
        const bool becomesTrue = (op == Op::Greater || op == Op::GreaterEqual) == (*constants_.valueOf(rate) > 0);
        const bool holdsAtInstant = op == Op::GreaterEqual || op == Op::LessEqual;
        ExpressionId isReached = pool_.make(Op::GreaterEqual, {time, instant});
        if (holdsAtInstant != becomesTrue) {
            isReached = pool_.make(
                Op::If, {dae_.reference(system_.isInstantPassed), isReached, pool_.make(Op::Greater, {time, instant})});
        }
        assignment.value = becomesTrue ? isReached : pool_.make(Op::Not, {isReached});
        system_.timeEvents.push_back({assignment.variable, instant});
        return true;
    }

    System& system_;
    Dae& dae_;
    flat::ExpressionPool& pool_;
    flat::ChainRule& rule_;
    Constants constants_;
    Incidence incidence_;
    Isolation isolation_;
};

} // namespace

void classifyEvents(System& system, flat::ChainRule& rule) {
    system.isInstantPassed =
        system.dae.add("the instant has passed", Type::Boolean, flat::Variability::Discrete, Source::Solver, {});
    EventClassifier(system, rule).run();
}

} // namespace weir::analysis
