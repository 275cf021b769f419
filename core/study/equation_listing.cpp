#include "core/study/equation_listing.h"

#include "core/analysis/system.h"
#include "core/base/cancellation.h"
#include "core/base/deep_stack.h"
#include "core/base/overloaded.h"
#include "core/flat/printing.h"
#include "core/flatten/flatten.h"
#include "core/study/translation.h"

#include <algorithm>

namespace weir::study {
namespace {

using flat::ExpressionId;
using flat::VariableId;

/// Each row's unknowns are noted as variables, and become columns when all of those are known.
class TableBuilder {
public:
    TableBuilder(const flat::Model& model, const std::stop_token& stop)
        : model_(model), stop_(stop), walker_(model.expressions), columnOf_(model.variables.size(), none) {}

    std::size_t lineCount() const { return table_.lineCount(); }

    void addUnknown(VariableId id) {
        columnOf_[id.value()] = static_cast<std::uint32_t>(table_.unknowns.size());
        table_.unknowns.push_back(model_.variables[id].name);
    }

    EquationRow& addRow(std::string text, const flat::Origin& origin, std::span<const ExpressionId> expressions) {
        throwIfStopped(stop_);
        EquationRow& row = table_.rows.emplace_back(
            EquationRow{std::move(text), componentOf(model_, origin.instance), origin.range, lineCount()});
        const flat::ExpressionPool& pool = model_.expressions;
        walker_.forget();
        for (const ExpressionId root : expressions) {
            walker_.walk(root, [&](ExpressionId id) {
                if (pool.op(id) == flat::Op::Variable) {
                    row.columns.push_back(pool.variableOf(id).value());
                }
                return pool.op(id) != flat::Op::Pre;
            });
        }
        return row;
    }

    EquationRow& addRow(const flat::Equation& equation) {
        return addRow(print(model_, equation), equation.origin, std::array{equation.left, equation.right});
    }

    /// One that only asserts or prints computes nothing, and is left out.
    void addRow(const flat::Algorithm& algorithm) {
        if (algorithm.outputs.empty()) {
            return;
        }
        std::vector<ExpressionId> operands;
        forEachStatement(algorithm.body, [&](const flat::Statement& statement) {
            forEachOperand(model_.expressions, statement, [&](ExpressionId operand) { operands.push_back(operand); });
        });
        EquationRow& row = addRow("algorithm for " + listed(model_, algorithm.outputs), algorithm.origin, operands);
        row.lineCount = algorithm.outputs.size();
        std::ranges::transform(algorithm.outputs, std::back_inserter(row.columns), &VariableId::value);
    }

    void addLoop(std::size_t firstLine, const std::string& kind) {
        const std::size_t count = lineCount() - firstLine;
        table_.loops.push_back({firstLine, count, kind + " loop of " + flat::counted(count, "equation")});
    }

    EquationTable finish() {
        for (EquationRow& row : table_.rows) {
            for (std::uint32_t& variable : row.columns) {
                variable = columnOf_[variable];
            }
            std::erase(row.columns, none);
            std::ranges::sort(row.columns);
            row.columns.erase(std::unique(row.columns.begin(), row.columns.end()), row.columns.end());
        }
        std::ranges::reverse(table_.loops);
        std::ranges::stable_sort(table_.loops, {}, &EquationLoop::firstLine);
        return std::move(table_);
    }

private:
    static constexpr std::uint32_t none = -1;

    const flat::Model& model_;
    const std::stop_token& stop_;
    flat::Walker walker_;
    std::vector<std::uint32_t> columnOf_;
    EquationTable table_;
};

/// The variables from `count` on are those that analysis added.
EquationTable writtenTable(const flat::Model& model, std::size_t count, const std::stop_token& stop) {
    TableBuilder builder(model, stop);
    for (const VariableId id : model.variables.ids()) {
        const flat::Variable& variable = model.variables[id];
        if (id.value() < count && variable.variability > flat::Variability::Parameter &&
            variable.role != flat::Role::FreeInput) {
            builder.addUnknown(id);
        }
    }
    for (const flat::Equation& equation : model.equations) {
        builder.addRow(equation);
    }
    for (const flat::Algorithm& algorithm : model.algorithms) {
        builder.addRow(algorithm);
    }
    return builder.finish();
}

class SortedTable {
public:
    SortedTable(const analysis::System& system, const std::stop_token& stop)
        : dae_(system.dae), schedule_(system.running), builder_(dae_.model, stop) {}

    EquationTable build() {
        auto mixed = schedule_.mixedLoops.begin();
        std::size_t firstMixedLine = 0;
        for (std::size_t block = 0; block < schedule_.blocks.size(); ++block) {
            const bool hasMixed = mixed != schedule_.mixedLoops.end();
            firstMixedLine = hasMixed && block == mixed->firstBlock ? builder_.lineCount() : firstMixedLine;
            add(schedule_.blocks[block].work);
            if (hasMixed && block + 1 == mixed->firstBlock + mixed->blockCount) {
                builder_.addLoop(firstMixedLine, "mixed");
                ++mixed;
            }
        }
        return builder_.finish();
    }

private:
    void add(const analysis::Work& work) {
        std::visit(
            Overloaded{[this](const analysis::Assignment& step) { addAssignment(step); },
                       [this](const analysis::Execution& step) { addAlgorithm(schedule_.algorithms[step.algorithm]); },
                       [this](const analysis::Solution& step) { addLoop(schedule_.loops[step.loop]); }},
            work);
    }

    void addAssignment(const analysis::Assignment& step) {
        const std::string& name = dae_.name(step.variable);
        const std::string text =
            dae_.facts[step.variable].isEvent ? "event " + name : name + " := " + print(dae_.model, step.value);
        builder_.addUnknown(step.variable);
        builder_.addRow(text, schedule_.equations[step.equation].origin, {&step.value, 1})
            .columns.push_back(step.variable.value());
    }

    void addAlgorithm(const flat::Algorithm& algorithm) {
        for (const VariableId output : algorithm.outputs) {
            builder_.addUnknown(output);
        }
        builder_.addRow(algorithm);
    }

    void addLoop(const analysis::Loop& loop) {
        const std::size_t firstLine = builder_.lineCount();
        for (const analysis::Work& step : loop.steps) {
            add(step);
        }
        for (const VariableId unknown : loop.unknowns) {
            builder_.addUnknown(unknown);
        }
        for (const analysis::Residual& residual : loop.residuals) {
            builder_.addRow(schedule_.equations[residual.equation]).isResidual = true;
        }
        builder_.addLoop(firstLine, loop.isLinear ? "linear" : "nonlinear");
    }

    const analysis::Dae& dae_;
    const analysis::Schedule& schedule_;
    TableBuilder builder_;
};

/// A model that has too few or too many equations is the one whose equations are most worth a look.
std::optional<EquationListing> unsolvedListing(const Request& request, const std::stop_token& stop) {
    std::optional<EquationListing> listing;
    try {
        runOnDeepStack([&] {
            Diagnostics reportedBefore;
            if (const auto model = flatten::flatten(request.snapshot, *request.model, {}, reportedBefore, stop)) {
                listing = {.written = writtenTable(*model, model->variables.size(), stop), .sources = model->sources};
            }
        });
    } catch (const std::exception&) {
        return std::nullopt; // The translation met the same, and has said so.
    }
    return listing;
}

} // namespace

std::optional<EquationListing> listEquations(const Request& request, Diagnostics& diagnostics,
                                             const std::stop_token& stop) {
    std::optional<EquationListing> listing;
    const Outcome outcome = withTranslation(request, diagnostics, stop, [&](const Translation& translation) {
        const analysis::System& system = *translation.system;
        EquationTable written = writtenTable(system.dae.model, system.dae.writtenVariables, stop);
        EquationTable sorted = SortedTable(system, stop).build();
        listing = {std::move(written), std::move(sorted), system.counts.states, system.dae.model.sources};
        return Outcome::Finished;
    });
    return outcome == Outcome::Failed && request.settings.empty() ? unsolvedListing(request, stop) : listing;
}

} // namespace weir::study
