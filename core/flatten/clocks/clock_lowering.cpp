#include "core/flatten/clocks/clock_lowering.h"

#include "core/flat/traversal.h"
#include "core/flatten/clocks/ticks.h"
#include "core/graph/matching.h"

#include <array>

namespace weir::flatten {
namespace {

class Lowering {
public:
    explicit Lowering(Translation& translation)
        : translation_(translation), model_(translation.model), pool_(model_.expressions), table_(translation.clocks),
          variableCount_(model_.variables.size()), partitions_(translation),
          schedule_(inferClocks(translation, partitions_)), isGiven_(variableCount_, false),
          atTick_(pool_, [this](ExpressionId id, flat::Rewriter& rewriter) { return atTick(id, rewriter); }) {}

    void run() {
        checkCrossings();
        std::vector<flat::Equation> clocked = takeClockedEquations();
        ticks_.emplace(translation_, schedule_);
        for (const flat::VariableId id : IndexRange<flat::VariableId>(variableCount_)) {
            flat::Variable& variable = model_.variables[id];
            if (variable.variability > Variability::Parameter && isClocked(id)) {
                translation_.assignInWhen(id);
                variable.isFixed = true;
            }
        }
        defineOperators();
        for (flat::Algorithm& algorithm : model_.algorithms) {
            if (const auto partition = partitions_.of(algorithm); isClocked(partition)) {
                lower(algorithm, ticks_->tick(*partition));
            }
        }
        lower(clocked);
    }

private:
    bool isClocked(std::optional<std::size_t> partition) const {
        return partition && schedule_.clocks.contains(*partition);
    }
    bool isClocked(flat::VariableId id) { return isClocked(partitions_.of(id)); }
    ExpressionId expressionOf(flat::VariableId id) { return pool_.variable(id, model_.variables[id].type); }
    ExpressionId tickOf(flat::VariableId id) { return ticks_->tick(partitions_.of(id)); }

    /// A clocked relation is looked at only when its clock ticks, so it raises no event.
    ExpressionId atTick(ExpressionId id, flat::Rewriter& rewriter) {
        if (pool_.op(id) == Op::Der) {
            lack(current_, "derivatives in clocked equations are not supported");
        }
        return pool_.op(id) == Op::Event || pool_.op(id) == Op::WithDerivative ? rewriter(pool_.operand(id, 0))
                                                                               : ExpressionId();
    }

    void checkCrossings() {
        for (const ClockTable::Crossing& sample : table_.samples) {
            if (isClocked(sample.from)) {
                fail(model_.variables[sample.to].range,
                     "what is sampled here is clocked, or shares an equation with something clocked");
            }
        }
        for (const ClockTable::Crossing& hold : table_.holds) {
            if (isClocked(hold.to)) {
                fail(model_.variables[hold.to].range,
                     "hold gives a continuous value, which a clocked equation must sample");
            }
        }
    }

    /// Equations between clocks have said all they have to say, and are dropped.
    std::vector<flat::Equation> takeClockedEquations() {
        for (const flat::VariableId clock : table_.clockVariables) {
            isGiven_[clock] = true;
        }
        std::vector<flat::Equation> clocked;
        std::erase_if(model_.equations, [&](const flat::Equation& equation) {
            if (!isClocked(partitions_.of(std::array{equation.left, equation.right}))) {
                return false;
            }
            if (pool_.op(equation.left) != Op::Variable || !isGiven_[pool_.variableOf(equation.left)]) {
                clocked.push_back(equation);
            }
            return true;
        });
        return clocked;
    }

    void define(flat::VariableId id, ExpressionId value) {
        const flat::Variable& variable = model_.variables[id];
        model_.equations.push_back(
            {expressionOf(id), value, {variable.range, variable.owner}, variable.variability == Variability::Discrete});
        isGiven_[id] = true;
    }

    void defineAtTick(flat::VariableId id, ExpressionId value) {
        define(id, pool_.make(Op::If, {tickOf(id), value, pool_.make(Op::Pre, {expressionOf(id)})}));
    }

    void defineOperators() {
        for (const ClockTable::Conversion& conversion : table_.conversions) {
            if (!isGiven_[conversion.to]) {
                defineAtTick(conversion.to, expressionOf(conversion.from));
            }
        }
        for (const flat::VariableId clock : table_.clockVariables) {
            define(clock, isClocked(clock) ? tickOf(clock) : pool_.boolean(false));
            model_.variables[clock].role = flat::Role::Internal;
        }
        for (const ClockTable::Crossing& sample : table_.samples) {
            defineAtTick(sample.to, pool_.make(Op::Pre, {expressionOf(sample.from)}));
        }
        for (const ClockTable::Crossing& hold : table_.holds) {
            define(hold.to, expressionOf(hold.from));
        }
        for (const flat::VariableId id : table_.intervals) {
            defineAtTick(id, ticks_->interval(partitions_.of(id)));
        }
        for (const flat::VariableId id : table_.firstTicks) {
            defineAtTick(id, ticks_->isFirst(partitions_.of(id)));
        }
    }

    void lower(flat::Algorithm& algorithm, ExpressionId tick) {
        current_ = algorithm.origin.range;
        flat::Statements body = flat::rewritten(pool_, algorithm.body, std::ref(atTick_));
        algorithm.body.clear();
        if (!algorithm.outputs.empty()) {
            flat::Assign held;
            for (const flat::VariableId output : algorithm.outputs) {
                held.targets.push_back(expressionOf(output));
                held.values.push_back(pool_.make(Op::Pre, {held.targets.back()}));
                isGiven_[output] = true;
            }
            algorithm.body.push_back({std::move(held), current_});
            body.erase(body.begin());
        }
        algorithm.body.push_back({flat::Branch{tick, std::move(body), {}}, current_});
    }

    std::vector<int> unknownsOf(const flat::Equation& equation, flat::Walker& walker) {
        std::vector<int> unknowns;
        walker.forget();
        for (const ExpressionId side : {equation.left, equation.right}) {
            walker.walk(side, [&](ExpressionId id) {
                if (pool_.op(id) == Op::Variable && !isGiven_[pool_.variableOf(id)] &&
                    model_.variables[pool_.variableOf(id)].variability > Variability::Parameter) {
                    unknowns.push_back(static_cast<int>(pool_.variableOf(id).value()));
                }
                return pool_.op(id) != Op::Pre;
            });
        }
        return unknowns;
    }

    /// Between ticks, each equation gives way to one that holds the variable it is solved for.
    void lower(std::vector<flat::Equation>& equations) {
        Matching matching(variableCount_);
        flat::Walker walker(pool_);
        for (flat::Equation& equation : equations) {
            current_ = equation.origin.range;
            equation.left = atTick_(equation.left);
            equation.right = atTick_(equation.right);
            matching.addRow(unknownsOf(equation, walker));
        }
        if (const std::vector<int> surplus = matching.maximise(); !surplus.empty()) {
            fail(equations[static_cast<std::size_t>(surplus.front())].origin.range,
                 "this clocked equation has no variable left to give a value to");
        }
        int row = 0;
        for (flat::Equation& equation : equations) {
            const flat::VariableId id(static_cast<std::size_t>(matching.columnOf(row++)));
            const ExpressionId variable = expressionOf(id);
            if (equation.right == variable) {
                std::swap(equation.left, equation.right);
            }
            equation.left = pool_.make(Op::If, {tickOf(id), equation.left, variable});
            equation.right = pool_.make(Op::If, {tickOf(id), equation.right, pool_.make(Op::Pre, {variable})});
            model_.equations.push_back(equation);
        }
    }

    Translation& translation_;
    flat::Model& model_;
    flat::ExpressionPool& pool_;
    const ClockTable& table_;
    std::size_t variableCount_; ///< Before those of the ticks are added.
    Partitions partitions_;
    Schedule schedule_;
    std::optional<Ticks> ticks_;
    IndexedVector<flat::VariableId, bool> isGiven_; ///< By something other than a clocked equation.
    flat::Rewriter atTick_;
    SourceRange current_;
};

} // namespace

void lowerClocks(Translation& translation) {
    if (!translation.clocks.clocked.empty() || !translation.clocks.clockVariables.empty()) {
        Lowering(translation).run();
    }
}

} // namespace weir::flatten
