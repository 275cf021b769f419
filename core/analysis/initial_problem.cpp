#include "core/analysis/initial_problem.h"

#include "core/analysis/incidence.h"
#include "core/analysis/sorting.h"
#include "core/base/cancellation.h"
#include "core/flat/printing.h"

#include <fmt/core.h>

#include <algorithm>

namespace weir::analysis {
namespace {

class InitialProblem {
public:
    InitialProblem(System& system, Diagnostics& diagnostics)
        : system_(system), dae_(system.dae), pool_(dae_.pool()), diagnostics_(diagnostics), incidence_(dae_),
          matching_(0) {}

    Schedule pose(flat::ChainRule& rule, std::span<const VariableId> runningMatch) {
        Equations running = std::move(dae_.running);
        Equations initial = std::move(dae_.initial);
        specialise(running);
        specialise(initial);
        findUnknowns();
        rows_.reserve(running.equations.size() + initial.equations.size() + system_.states.size());

        for (std::size_t index = 0; index < running.equations.size(); ++index) {
            Equation& equation = running.equations[index];
            // A `when` that is not active leaves `v = pre(v)`, which an initial equation for v turns around.
            equation.isAssignment = equation.isAssignment && pool_.op(equation.right) != Op::Variable;
            matching_.suggest(addRow(equation), static_cast<int>(runningMatch[index].value()));
        }
        for (flat::Algorithm& algorithm : running.algorithms) {
            releaseIdleOutputs(algorithm);
            addRows(std::move(algorithm));
        }
        for (flat::Algorithm& algorithm : initial.algorithms) {
            addRows(std::move(algorithm));
        }
        firstCondition_ = rows_.size();
        for (const Equation& equation : initial.equations) {
            addRow(equation);
        }
        matchRequiredRows();
        completeFromStarts();
        requireAllGiven();

        std::vector<VariableId> solvedFor;
        problem_.equations.reserve(rows_.size());
        for (int row = 0; row < std::ssize(rows_); ++row) {
            if (rows_[row].left && matching_.columnOf(row) != Matching::none) {
                problem_.equations.push_back(rows_[row]);
                solvedFor.emplace_back(matching_.columnOf(row));
            }
        }
        return sortIntoBlocks(dae_, rule, std::move(problem_), solvedFor, DiscreteLoops::Iterated, system_.running);
    }

private:
    void specialise(Equations& equations) {
        if (std::ranges::none_of(std::array{Op::Initial, Op::Delay, Op::WithDerivative, Op::Homotopy},
                                 [&](Op op) { return pool_.holds(op); })) {
            return;
        }
        flat::Rewriter rewriter(pool_, [&](ExpressionId id, flat::Rewriter& rewrite) {
            switch (pool_.op(id)) {
            case Op::Initial: return pool_.boolean(true);
            case Op::Delay:
            case Op::WithDerivative: return rewrite(pool_.operand(id, 0));
            case Op::Homotopy: return blend(rewrite(pool_.operand(id, 0)), rewrite(pool_.operand(id, 1)));
            default: return ExpressionId();
            }
        });
        rewrite(dae_, equations, std::ref(rewriter));
    }

    ExpressionId blend(ExpressionId actual, ExpressionId simplified) {
        if (!system_.homotopy) {
            system_.homotopy = dae_.add("homotopy", Type::Real, flat::Variability::Discrete, Source::Solver, {});
        }
        const ExpressionId share = dae_.reference(system_.homotopy);
        const ExpressionId one = pool_.number(1);
        const ExpressionId mixture =
            pool_.make(Op::Add, {pool_.make(Op::Multiply, {share, actual}),
                                 pool_.make(Op::Multiply, {pool_.make(Op::Subtract, {one, share}), simplified})});
        const ExpressionId onTheWay =
            pool_.make(Op::If, {pool_.make(Op::Greater, {share, pool_.number(0)}), mixture, simplified});
        return pool_.make(Op::If, {pool_.make(Op::Less, {share, one}), onTheWay, actual});
    }

    void findUnknowns() {
        isUnknown_.resize(dae_.facts.size());
        matching_.growColumns(dae_.facts.size());
        for (const VariableId id : dae_.facts.ids()) {
            const Facts& facts = dae_.facts[id];
            if (facts.source == Source::Equations || facts.source == Source::Initialisation) {
                isUnknown_[id] = true;
            }
            if (facts.pre) {
                isUnknown_[facts.pre] = true;
            }
        }
        for (const StateSet& set : system_.stateSets) {
            for (const VariableId state : set.states) {
                isUnknown_[state] = false;
                isUnknown_[dae_.facts[state].derivative] = false;
            }
        }
    }

    int addRow(const Equation& equation, std::span<const VariableId> solvable) {
        rows_.push_back(equation);
        return matching_.addRow(columnsOf(
            solvable, [&](VariableId id) { return isUnknown_[id] ? static_cast<int>(id.value()) : Matching::none; }));
    }
    int addRow(const Equation& equation) { return addRow(equation, incidence_.solvableIn(equation)); }

    void addRows(flat::Algorithm algorithm) {
        for (const VariableId& output : algorithm.outputs) {
            addRow({{.origin = algorithm.origin}}, std::span(&output, 1));
        }
        problem_.algorithms.push_back(std::move(algorithm));
    }

    /// An output that the algorithm only sets to its `pre` becomes an equation, like that of an inactive `when`.
    void releaseIdleOutputs(flat::Algorithm& algorithm) {
        std::unordered_map<VariableId, int> assignments;
        flat::forEachStatement(algorithm.body, [&](const flat::Statement& statement) {
            const auto* assign = std::get_if<flat::Assign>(&statement.node);
            for (const ExpressionId target :
                 assign != nullptr ? std::span(assign->targets) : std::span<ExpressionId>()) {
                flat::forEachPlace(pool_, target, [&](ExpressionId place) {
                    if (pool_.op(place) == Op::Variable) {
                        ++assignments[pool_.variableOf(place)];
                    }
                });
            }
        });
        for (flat::Statement& statement : algorithm.body) {
            auto* assign = std::get_if<flat::Assign>(&statement.node);
            if (assign == nullptr) {
                continue;
            }
            flat::Assign kept;
            for (std::size_t index = 0; index < assign->targets.size(); ++index) {
                const ExpressionId target = assign->targets[index];
                const VariableId id = pool_.op(target) == Op::Variable ? pool_.variableOf(target) : VariableId();
                if (id && assignments[id] == 1 && dae_.facts[id].pre &&
                    assign->values[index] == dae_.reference(dae_.facts[id].pre)) {
                    assignments[id] = -1;
                    addRow({{target, assign->values[index], algorithm.origin}});
                } else {
                    kept.targets.push_back(target);
                    kept.values.push_back(assign->values[index]);
                }
            }
            *assign = std::move(kept);
        }
        std::erase_if(algorithm.outputs, [&](VariableId id) { return assignments[id] == -1; });
    }

    void matchRequiredRows() {
        for (int row = 0; row < std::ssize(rows_); ++row) {
            throwIfStopped(dae_.stop);
            if (matching_.columnOf(row) != Matching::none || matching_.augment(row)) {
                continue;
            }
            if (!rows_[row].left) {
                throw Error(diagnosticAt(dae_.model, rows_[row].origin,
                                         "this algorithm gives an initial value to a variable that has one already"));
            }
            addCheck(rows_[row]);
        }
    }

    void addCheck(const Equation& equation) {
        const auto join = [&](ExpressionId a, ExpressionId b) { return pool_.make(Op::Concatenate, {a, b}); };
        std::vector<std::string> rivals;
        for (const int row : std::span(matching_.reachedRows()).subspan(1)) {
            if (static_cast<std::size_t>(row) >= firstCondition_) {
                rivals.push_back(flat::print(dae_.model, rows_[row]));
            }
        }
        const std::string_view written = equation.origin.range.file != nullptr ? equation.origin.range.text() : "";
        ExpressionId message = pool_.text(
            fmt::format("the initial condition {} contradicts {}",
                        pool_.numberOf(equation.left) ? std::string(written) : flat::print(dae_.model, equation),
                        rivals.empty() ? "the equations" : flat::listed(rivals)));
        ExpressionId holds = pool_.make(Op::Equal, {equation.left, equation.right});
        if (typeOf(pool_, equation) == Type::Real) {
            const ExpressionId size = pool_.sum(std::array{pool_.make(Op::Abs, {equation.left}),
                                                           pool_.make(Op::Abs, {equation.right}), pool_.number(1e-3)});
            holds = pool_.make(Op::LessEqual, {pool_.make(Op::Abs, {dae_.residualOf(equation)}),
                                               pool_.make(Op::Multiply, {pool_.number(1e-6), size})});
            message = join(message, pool_.make(Op::Format, {equation.left, pool_.text(": its sides are %.9g")}));
            message = join(message, pool_.make(Op::Format, {equation.right, pool_.text(" and %.9g")}));
        }
        if (pool_.numberOf(holds) != 1.0) {
            problem_.algorithms.push_back(
                {.body = {{flat::Assert{holds, message}, equation.origin.range}}, .origin = equation.origin});
        }
    }

    /// The condition is taken only if something is still open that it can settle.
    bool offer(VariableId id, ExpressionId value) {
        return matching_.augment(addRow({{dae_.reference(id), value, dae_.originOf(id)}}, std::span(&id, 1)));
    }

    void completeFromStarts() {
        std::vector<VariableId> open;
        for (const StateSet& set : system_.stateSets) {
            open.insert(open.end(), set.candidates.begin(), set.candidates.begin() + std::ssize(set.states));
        }
        std::copy_if(system_.states.begin(), system_.states.end(), std::back_inserter(open),
                     [&](VariableId id) { return isUnknown_[id]; });
        for (const VariableId id : dae_.facts.ids()) {
            const VariableId pre = dae_.facts[id].pre;
            const flat::Role role = dae_.model.variables[id].role;
            if (pre && (system_.varies[id] || role == flat::Role::WhenCondition || role == flat::Role::FreeInput)) {
                offer(pre, dae_.reference(id));
            }
            if (pre) {
                open.push_back(pre);
            }
        }
        std::stable_partition(open.begin(), open.end(),
                              [&](VariableId id) { return static_cast<bool>(dae_.model.variables[id].start); });
        for (const VariableId id : open) {
            throwIfStopped(dae_.stop);
            offer(id, dae_.startOf(id));
        }
        for (const VariableId id : dae_.facts.ids()) {
            if (dae_.facts[id].source == Source::Initialisation && dae_.model.variables[id].start &&
                offer(id, dae_.startOf(id))) {
                diagnostics_.add(diagnosticAt(
                    dae_.model, dae_.originOf(id),
                    fmt::format("no initial equation gives {}, so it keeps its start value", dae_.name(id)),
                    Severity::Warning));
            }
        }
    }

    void requireAllGiven() const {
        std::vector<int> unknowns;
        for (const VariableId id : isUnknown_.ids()) {
            if (isUnknown_[id] && matching_.rowOf(static_cast<int>(id.value())) == Matching::none) {
                unknowns.push_back(static_cast<int>(id.value()));
            }
        }
        if (unknowns.empty()) {
            return;
        }
        const std::vector<int> columns = dulmageMendelsohn(matching_, unknowns).looseColumns;
        std::vector<VariableId> loose(columns.begin(), columns.end());
        std::stable_partition(loose.begin(), loose.end(),
                              [&](VariableId id) { return dae_.facts[id].source == Source::Initialisation; });
        throw Error(
            diagnosticAt(dae_.model, dae_.originOf(loose.front()),
                         fmt::format("the initial values lack {}: nothing decides {}",
                                     flat::counted(unknowns.size(), "equation"), flat::listed(dae_.model, loose))));
    }

    System& system_;
    Dae& dae_;
    flat::ExpressionPool& pool_;
    Diagnostics& diagnostics_;
    Incidence incidence_;
    IndexedVector<VariableId, bool> isUnknown_;
    Matching matching_;
    std::vector<Equation> rows_; ///< That of an algorithm's output has no sides.
    std::size_t firstCondition_ = 0;
    Equations problem_;
};

} // namespace

void addFixedStarts(Dae& dae) {
    flat::ExpressionPool& pool = dae.pool();
    IndexedVector<VariableId, bool> hasPre(dae.facts.size(), false);
    flat::Walker walker(pool);
    const auto findPre = [&](ExpressionId root) {
        walker.walk(root, [&](ExpressionId id) {
            if (pool.op(id) == Op::Pre) {
                hasPre[pool.variableOf(pool.operand(id, 0))] = true;
            }
            return true;
        });
    };
    if (pool.holds(Op::Pre)) {
        forEachExpression(dae, dae.running, findPre);
        forEachExpression(dae, dae.initial, findPre);
    }

    for (const VariableId id : dae.facts.ids()) {
        if (dae.facts[id].source != Source::Equations || !dae.model.variables[id].isFixed) {
            continue;
        }
        if (dae.isContinuous(id)) {
            dae.initial.equations.push_back({{dae.reference(id), dae.startOf(id), dae.originOf(id)}});
        } else if (hasPre[id]) {
            dae.initial.equations.push_back(
                {{pool.make(Op::Pre, {dae.reference(id)}), dae.startOf(id), dae.originOf(id)}});
        }
    }
}

void poseInitialProblem(System& system, flat::ChainRule& rule, std::span<const VariableId> solvedFor,
                        Diagnostics& diagnostics) {
    system.initial = InitialProblem(system, diagnostics).pose(rule, solvedFor);
    system.varies.resize(system.dae.facts.size());
}

} // namespace weir::analysis
