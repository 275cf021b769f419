#include "core/solver/state_choice.h"

#include "core/flat/printing.h"

#include <algorithm>
#include <cmath>

namespace weir::solver {
namespace {

class Elimination {
public:
    Elimination(std::size_t rows, std::size_t columns) : width_(columns), entries_(rows * columns) {
        for (std::size_t row = 0; row < rows; ++row) {
            openRows_.push_back(row);
        }
    }

    double& at(std::size_t row, std::size_t column) { return entries_[row * width_ + column]; }
    bool isDone() const { return openRows_.empty(); }

    /// The size of the largest entry that the column has left, and its row.
    std::pair<double, std::size_t> largestIn(std::size_t column) {
        std::pair<double, std::size_t> largest{0, 0};
        for (const std::size_t row : openRows_) {
            largest = std::max(largest, {std::abs(at(row, column)), row});
        }
        return largest;
    }

    void pivot(std::size_t pivotRow, std::size_t column) {
        std::erase(openRows_, pivotRow);
        for (const std::size_t row : openRows_) {
            const double factor = at(row, column) / at(pivotRow, column);
            for (std::size_t other = 0; factor != 0 && other < width_; ++other) {
                at(row, other) -= factor * at(pivotRow, other);
            }
        }
    }

private:
    std::size_t width_;
    std::vector<double> entries_;
    std::vector<std::size_t> openRows_;
};

/// Which candidates the constraints should give: the pivots of complete pivoting, in which those that are states now
/// count for less, so that a choice is kept until another is clearly better. Nothing if the constraints are singular.
std::optional<std::vector<bool>> chooseDummies(const kernel::Machine& machine, const analysis::StateSet& set,
                                               const kernel::StateSet& code, const std::vector<bool>& isState) {
    constexpr double reluctance = 0.5;
    const std::size_t candidates = set.candidates.size();
    const std::size_t columns = set.rowCount + set.states.size();
    Elimination matrix(set.rowCount, columns);
    for (std::size_t index = 0; index < set.jacobian.size(); ++index) {
        matrix.at(set.jacobian[index].row, set.jacobian[index].column) = machine[code.jacobian[index]];
    }
    for (std::size_t column = candidates; column < columns; ++column) {
        const auto [size, row] = matrix.largestIn(column);
        if (size == 0) {
            return std::nullopt;
        }
        matrix.pivot(row, column);
    }
    std::vector<bool> isDummy(candidates);
    while (!matrix.isDone()) {
        std::tuple<double, std::size_t, std::size_t> best{0, 0, 0};
        for (std::size_t column = 0; column < candidates; ++column) {
            const auto [size, row] = matrix.largestIn(column);
            const double weight = isDummy[column] ? 0 : code.nominals[column] * (isState[column] ? reluctance : 1);
            best = std::max(best, {size * weight, row, column});
        }
        const auto [size, row, column] = best;
        if (size == 0) {
            return std::nullopt;
        }
        matrix.pivot(row, column);
        isDummy[column] = true;
    }
    return isDummy;
}

bool choose(Instance& instance, std::size_t number, bool isFirst) {
    kernel::Machine& machine = instance.machine();
    const analysis::StateSet& set = instance.system().stateSets[number];
    const kernel::StateSet& code = instance.program().stateSets[number];
    std::vector<bool> isState(set.candidates.size());
    for (std::size_t index = 0; index < set.selectors.size(); ++index) {
        isState[isFirst ? index : static_cast<std::size_t>(machine[set.selectors[index]]) - 1] = true;
    }
    if (!machine.run(code.computeJacobian)) {
        instance.failWithFault();
    }
    const std::optional<std::vector<bool>> isDummy = chooseDummies(machine, set, code, isState);
    if (!isDummy) {
        const flat::Model& model = instance.system().dae.model;
        instance.fail(analysis::diagnosticAt(model, set.origin,
                                             "the constraints on " + flat::listed(model, set.candidates) +
                                                 " are singular in this position"));
    }
    if (!isFirst && std::equal(isState.begin(), isState.end(), isDummy->begin(), std::not_equal_to())) {
        return false;
    }
    std::size_t slot = 0;
    for (std::size_t candidate = 0; candidate < set.candidates.size(); ++candidate) {
        if (!(*isDummy)[candidate]) {
            machine[set.selectors[slot]] = static_cast<double>(candidate + 1);
            machine[set.states[slot++]] = machine[set.candidates[candidate]];
        }
    }
    return true;
}

} // namespace

void chooseFirstStates(Instance& instance) {
    for (std::size_t number = 0; number < instance.program().stateSets.size(); ++number) {
        choose(instance, number, true);
    }
}

bool reviseStates(Instance& instance) {
    bool isChanged = false;
    for (std::size_t number = 0; number < instance.program().stateSets.size(); ++number) {
        if (instance.run(instance.program().stateSets[number].computeCandidates, Search::Continuous)) {
            isChanged = choose(instance, number, false) || isChanged;
        }
    }
    return isChanged;
}

} // namespace weir::solver
