#include "core/analysis/pantelides.h"

#include "core/analysis/incidence.h"
#include "core/base/cancellation.h"
#include "core/flat/printing.h"

#include <fmt/core.h>

#include <numeric>

namespace weir::analysis {
namespace {

class Pantelides {
public:
    Pantelides(Dae& dae, TimeDerivatives& derivatives)
        : dae_(dae), derivatives_(derivatives), incidence_(dae), matching_(dae.facts.size()) {}

    Constraints run(const Matching& balance) {
        addContinuousRows(balance);
        std::vector<int> pending(rows_.size());
        std::iota(pending.rbegin(), pending.rend(), 0);
        while (!pending.empty()) {
            throwIfStopped(dae_.stop);
            const int row = pending.back();
            pending.pop_back();
            if (matching_.columnOf(row) == Matching::none && !matching_.augment(row)) {
                differentiate(std::vector(matching_.reachedRows()), pending);
            }
        }
        return constraints();
    }

private:
    struct Row {
        std::optional<std::size_t> equation; ///< Nothing for the output of an algorithm.
        flat::Origin origin;
        int derivative = Matching::none;
    };

    std::vector<int> highestAmong(std::span<const VariableId> variables) const {
        return columnsOf(variables, [&](VariableId id) {
            const Facts& facts = dae_.facts[id];
            const bool isHighest = facts.source == Source::Equations && dae_.isContinuous(id) && !facts.derivative;
            return isHighest ? static_cast<int>(id.value()) : Matching::none;
        });
    }

    int addEquation(std::size_t index) {
        const Equation& equation = dae_.running.equations[index];
        rows_.push_back({index, equation.origin});
        return matching_.addRow(highestAmong(incidence_.solvableIn(equation)));
    }

    void addContinuousRows(const Matching& balance) {
        for (std::size_t index = 0; index < dae_.running.equations.size(); ++index) {
            VariableId given(balance.columnOf(static_cast<int>(index)));
            if (dae_.isContinuous(given)) {
                while (dae_.facts[given].derivative) {
                    given = dae_.facts[given].derivative;
                }
                matching_.suggest(addEquation(index), static_cast<int>(given.value()));
            }
        }
        for (const flat::Algorithm& algorithm : dae_.running.algorithms) {
            for (const VariableId& output : algorithm.outputs) {
                if (dae_.isContinuous(output)) {
                    rows_.push_back({std::nullopt, algorithm.origin});
                    matching_.addRow(highestAmong(std::span(&output, 1)));
                }
            }
        }
    }

    void requireDifferentiable(const Row& row) const {
        constexpr int highestOrder = 100;
        if (!row.equation) {
            throw Error(diagnosticAt(dae_.model, row.origin,
                                     "this algorithm constrains a state and must be differentiated, which Weir can do "
                                     "only if it gives nothing but continuous values",
                                     Severity::Unsupported));
        }
        if (dae_.running.equations[*row.equation].order >= highestOrder) {
            throw Error(diagnosticAt(dae_.model, row.origin,
                                     fmt::format("{} must be differentiated more than {} times, which is the limit",
                                                 flat::describe(dae_.model, row.origin), highestOrder)));
        }
    }

    void differentiate(const std::vector<int>& reached, std::vector<int>& pending) {
        for (const int row : reached) {
            requireDifferentiable(rows_[row]);
            if (matching_.columnOf(row) != Matching::none) {
                derivatives_.of(VariableId(matching_.columnOf(row)));
            }
        }
        for (const int row : reached) {
            dae_.running.equations.push_back(derivatives_.of(dae_.running.equations[*rows_[row].equation]));
            matching_.growColumns(dae_.facts.size());
            const int added = addEquation(dae_.running.equations.size() - 1);
            rows_[row].derivative = added;
            if (const int column = matching_.columnOf(row); column != Matching::none) {
                matching_.suggest(added, static_cast<int>(dae_.facts[VariableId(column)].derivative.value()));
            }
            pending.push_back(added);
        }
    }

    Constraints constraints() const {
        Constraints byDepth;
        for (const Row& row : rows_) {
            std::size_t depth = 0;
            for (int next = row.derivative; next != Matching::none; next = rows_[next].derivative) {
                ++depth;
            }
            if (depth > 0) {
                byDepth.resize(std::max(byDepth.size(), depth));
                byDepth[depth - 1].push_back(*row.equation);
            }
        }
        return byDepth;
    }

    Dae& dae_;
    TimeDerivatives& derivatives_;
    Incidence incidence_;
    Matching matching_;
    std::vector<Row> rows_;
};

} // namespace

Constraints reduceIndex(Dae& dae, const Matching& balance, TimeDerivatives& derivatives) {
    return Pantelides(dae, derivatives).run(balance);
}

} // namespace weir::analysis
