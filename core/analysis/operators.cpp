#include "core/analysis/operators.h"

#include "core/analysis/evaluation.h"
#include "core/base/cancellation.h"
#include "core/flat/printing.h"

#include <algorithm>
#include <unordered_set>

namespace weir::analysis {
namespace {

using flat::Variability;

class OperatorReplacement {
public:
    explicit OperatorReplacement(Dae& dae)
        : dae_(dae), pool_(dae.pool()), constants_(dae), walker_(pool_),
          running_(pool_, [this](ExpressionId id, flat::Rewriter&) { return replaceRunning(id); }),
          initial_(pool_, [this](ExpressionId id, flat::Rewriter&) { return replaceInitial(id); }),
          statement_(pool_, [this](ExpressionId id, flat::Rewriter&) { return replaceInStatement(id); }) {}

    void run() {
        for (const Equation& equation : dae_.running.equations) {
            markUnconditional(equation.left);
            markUnconditional(equation.right);
        }
        for (Equation& equation : dae_.running.equations) {
            throwIfStopped(dae_.stop);
            origin_ = equation.origin;
            equation.left = running_(equation.left);
            equation.right = running_(equation.right);
        }
        for (flat::Algorithm& algorithm : dae_.running.algorithms) {
            replaceIn(algorithm);
        }
        rewrite(dae_, dae_.initial, std::ref(initial_));
        dae_.running.equations.insert(dae_.running.equations.end(), added_.begin(), added_.end());
    }

private:
    void markUnconditional(ExpressionId id) {
        if (isUnconditional_.find(id) != nullptr) {
            return;
        }
        isUnconditional_.set(id, true);
        const std::span<const ExpressionId> operands = flat::valueOperands(pool_, id);
        for (std::size_t position = 0; position < operands.size(); ++position) {
            if (!flat::isLazyOperand(pool_.op(id), position)) {
                markUnconditional(operands[position]);
            }
        }
    }

    template <typename Test>
    bool hasLeaf(ExpressionId root, const Test& test) {
        bool found = false;
        walker_.forget();
        walker_.walk(root, [&](ExpressionId id) {
            found = found || test(id);
            return !found && pool_.op(id) != Op::Pre;
        });
        return found;
    }

    bool mayVary(ExpressionId root) {
        return hasLeaf(root, [&](ExpressionId id) {
            if (pool_.op(id) == Op::Variable) {
                const VariableId variable = pool_.variableOf(id);
                return dae_.isContinuous(variable) && dae_.facts[variable].source != Source::Parameter;
            }
            return pool_.op(id) == Op::Time || (pool_.op(id) == Op::Local && pool_.type(id) == Type::Real);
        });
    }

    VariableId add(ExpressionId original, Variability variability, Source source) {
        return dae_.add(flat::print(dae_.model, original), pool_.type(original), variability, source, origin_);
    }

    ExpressionId replacePre(ExpressionId id) {
        const VariableId variable = pool_.variableOf(pool_.operand(id, 0));
        if (dae_.model.variables[variable].variability <= Variability::Parameter) {
            return pool_.operand(id, 0);
        }
        if (!dae_.facts[variable].pre) {
            const VariableId pre = dae_.add("pre(" + dae_.name(variable) + ")", pool_.type(id), Variability::Discrete,
                                            Source::Solver, dae_.originOf(variable));
            dae_.facts[variable].pre = pre;
            dae_.model.variables[pre].start = dae_.model.variables[variable].start;
        }
        return dae_.reference(dae_.facts[variable].pre);
    }

    ExpressionId replaceInitial(ExpressionId id) {
        switch (pool_.op(id)) {
        case Op::Pre: return replacePre(id);
        case Op::Event:
        case Op::Delay: return initial_(pool_.operand(id, 0));
        case Op::Sample:
        case Op::Terminal: return pool_.boolean(false);
        default: return {};
        }
    }

    ExpressionId replaceRunning(ExpressionId id) {
        switch (pool_.op(id)) {
        case Op::Pre: return replacePre(id);
        case Op::Event: return replaceEvent(running_(pool_.operand(id, 0)), isUnconditional_.find(id) != nullptr);
        case Op::Delay: return replaceDelay(running_.remake(id));
        case Op::Sample: {
            const Sample sample{add(id, Variability::Discrete, Source::Solver), running_(pool_.operand(id, 0)),
                                running_(pool_.operand(id, 1)), origin_};
            dae_.samples.push_back(sample);
            return dae_.reference(sample.variable);
        }
        case Op::Terminal:
            dae_.terminal = add(id, Variability::Discrete, Source::Solver);
            return dae_.reference(dae_.terminal);
        default: return {};
        }
    }

    /// An event is watched even while a condition hides it, and must not fail the run then.
    ExpressionId guarded(ExpressionId operand) {
        return constants_.isSafe(operand) ? operand : pool_.make(Op::Attempt, {operand});
    }

    ExpressionId replaceEvent(ExpressionId relation, bool isUnconditional) {
        if (pool_.op(pool_.make(Op::Event, {relation})) != Op::Event || !mayVary(relation)) {
            return relation;
        }
        const VariableId variable = add(relation, Variability::Discrete, Source::Equations);
        std::vector<ExpressionId> operands;
        for (const ExpressionId operand : pool_.operands(relation)) {
            operands.push_back(isUnconditional ? operand : guarded(operand));
        }
        dae_.facts[variable].isEvent = true;
        added_.push_back(
            {{dae_.reference(variable), pool_.make(Op::Event, {pool_.remake(relation, operands)}), origin_, true}});
        return dae_.reference(variable);
    }

    ExpressionId replaceDelay(ExpressionId id) {
        const std::span<const ExpressionId> operands = pool_.operands(id);
        const std::optional<double> duration = constants_.valueOf(operands[1]);
        if (duration == 0.0) {
            return operands[0];
        }
        const Variability variability = pool_.type(id) == Type::Real ? Variability::Continuous : Variability::Discrete;
        const VariableId variable = add(id, variability, Source::Equations);
        dae_.delays.push_back({variable, operands[0], operands[1], operands.back(), !duration, origin_});
        added_.push_back({{dae_.reference(variable), id, origin_, true}});
        return dae_.reference(variable);
    }

    void replaceIn(flat::Algorithm& algorithm) {
        throwIfStopped(dae_.stop);
        algorithm_ = &algorithm;
        origin_ = algorithm.origin;
        outputs_ = std::unordered_set(algorithm.outputs.begin(), algorithm.outputs.end());
        for (const flat::Statement& statement : algorithm.body) {
            flat::forEachOperand(pool_, statement, [&](ExpressionId id) { markUnconditional(id); });
        }
        const std::size_t firstProbe = algorithm.outputs.size();
        replaceIn(algorithm.body, false);

        // An event that is not reached keeps its value, as it does for any operand that is not a number.
        flat::Assign unreached;
        for (const VariableId probe : std::span(algorithm.outputs).subspan(firstProbe)) {
            unreached.targets.push_back(dae_.reference(probe));
            unreached.values.push_back(pool_.number(std::numeric_limits<double>::quiet_NaN()));
        }
        if (!unreached.targets.empty()) {
            algorithm.body.insert(algorithm.body.begin(), {std::move(unreached), algorithm.origin.range});
        }
    }

    void replaceIn(flat::Statements& statements, bool isInLoop) {
        flat::Statements result;
        for (flat::Statement& statement : statements) {
            auto* loop = std::get_if<flat::Loop>(&statement.node);
            isInLoop_ = isInLoop || loop != nullptr;
            origin_.range = statement.range;
            statement_.forget();
            flat::rewriteOperands(pool_, statement, std::ref(statement_));
            std::move(probes_.begin(), probes_.end(), std::back_inserter(result));
            probes_.clear();
            if (auto* branch = std::get_if<flat::Branch>(&statement.node)) {
                replaceIn(branch->then, isInLoop);
                replaceIn(branch->otherwise, isInLoop);
            } else if (loop != nullptr) {
                replaceIn(loop->body, true);
            }
            result.push_back(std::move(statement));
        }
        statements = std::move(result);
    }

    /// Whether its value depends on how far the algorithm has come.
    bool isTransient(ExpressionId root) {
        return hasLeaf(root, [&](ExpressionId id) {
            return pool_.op(id) == Op::Local ||
                   (pool_.op(id) == Op::Variable && outputs_.contains(pool_.variableOf(id)));
        });
    }

    ExpressionId replaceInStatement(ExpressionId id) {
        const Op op = pool_.op(id);
        if (op == Op::Pre || op == Op::Terminal) {
            return running_(id);
        }
        if (op == Op::Sample || op == Op::Delay) {
            if (hasLeaf(id, [&](ExpressionId leaf) { return pool_.op(leaf) == Op::Local; })) {
                throw Error(diagnosticAt(dae_.model, origin_, "sample and delay cannot use the variable of a loop here",
                                         Severity::Unsupported));
            }
            return running_(id);
        }
        if (op != Op::Event) {
            return {};
        }
        if (!isTransient(id)) {
            return running_(id);
        }
        const ExpressionId relation = statement_(pool_.operand(id, 0));
        if (isInLoop_ || pool_.op(pool_.make(Op::Event, {relation})) != Op::Event || !mayVary(relation)) {
            return relation;
        }
        const bool isUnconditional = isUnconditional_.find(id) != nullptr;
        std::vector<ExpressionId> operands;
        for (const ExpressionId operand : pool_.operands(relation)) {
            operands.push_back(isTransient(operand) ? probe(isUnconditional ? operand : guarded(operand)) : operand);
        }
        return replaceEvent(pool_.remake(relation, operands), false);
    }

    /// A new output that takes the operand's value at this statement, so that each occurrence is watched by itself.
    ExpressionId probe(ExpressionId operand) {
        const Variability variability = mayVary(operand) ? Variability::Continuous : Variability::Discrete;
        const VariableId variable =
            dae_.add(flat::print(dae_.model, operand), Type::Real, variability, Source::Equations, origin_);
        algorithm_->outputs.push_back(variable);
        probes_.push_back({flat::Assign{{dae_.reference(variable)}, {operand}}, origin_.range});
        return dae_.reference(variable);
    }

    Dae& dae_;
    flat::ExpressionPool& pool_;
    Constants constants_;
    flat::Walker walker_;
    flat::Rewriter running_;
    flat::Rewriter initial_;
    flat::Rewriter statement_;
    flat::ExpressionMap<bool> isUnconditional_;
    std::vector<Equation> added_;
    flat::Origin origin_;

    flat::Algorithm* algorithm_ = nullptr;
    std::unordered_set<VariableId> outputs_;
    flat::Statements probes_;
    bool isInLoop_ = false;
};

} // namespace

void replaceOperators(Dae& dae) {
    if (std::ranges::any_of(std::array{Op::Pre, Op::Event, Op::Delay, Op::Sample, Op::Terminal},
                            [&](Op op) { return dae.pool().holds(op); })) {
        OperatorReplacement(dae).run();
    }
}

} // namespace weir::analysis
