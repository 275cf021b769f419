#include "core/solver/integration/jacobian.h"

#include <algorithm>
#include <cmath>

namespace weir::solver {

Jacobian::Jacobian(Ode& ode, Colouring colouring)
    : ode_(ode), colouring_(std::move(colouring)), groups_(colouring_.groupCount), tape_(ode.instance().program()) {
    std::size_t position = 0;
    for (int index = 0; index < std::ssize(colouring_.rows); ++index) {
        groups_[colouring_.groupOf[index]].columns.push_back(index);
        if (std::ranges::binary_search(colouring_.longRows, index)) {
            longRowPositions_.push_back(position);
            position += colouring_.rows[index].size();
            continue;
        }
        for (const int column : colouring_.rows[index]) {
            groups_[colouring_.groupOf[column]].entries.push_back({index, column, position++});
        }
    }
    entries_.resize(position);
}

/// One direction for each of the groups.
bool Jacobian::readColumns(std::span<const Group> groups) {
    const kernel::Program& program = ode_.instance().program();
    const std::span<kernel::Tape::Tangent> seeds = tape_.seeds();
    std::fill(seeds.begin(), seeds.end(), kernel::Tape::Tangent{});
    for (std::size_t lane = 0; lane < groups.size(); ++lane) {
        for (const int column : groups[lane].columns) {
            seeds[column][lane] = 1;
        }
    }
    tape_.propagate(ode_.instance());
    bool areFinite = true;
    for (std::size_t lane = 0; lane < groups.size(); ++lane) {
        for (const Entry& entry : groups[lane].entries) {
            entries_[entry.position] = tape_.tangentOf(program.registerOf[program.states[entry.row].derivative])[lane];
            areFinite = areFinite && std::isfinite(entries_[entry.position]);
        }
    }
    return areFinite;
}

bool Jacobian::readRow(int row, std::size_t position) {
    const kernel::Program& program = ode_.instance().program();
    const std::span<const double> gradient =
        tape_.gradientOf(program.registerOf[program.states[row].derivative], ode_.instance());
    return std::ranges::all_of(colouring_.rows[row],
                               [&](int column) { return std::isfinite(entries_[position++] = gradient[column]); });
}

bool Jacobian::differentiate(double time, std::span<const double> states) {
    if (pause_ > 0) {
        --pause_;
        return false;
    }
    Instance& instance = ode_.instance();
    instance.setTime(time);
    instance.setStates(states);
    if (!instance.record(instance.program().derivatives, ode_.search, tape_)) {
        return false;
    }
    if (!tape_.isComplete()) {
        pause_ = 16;
        return false;
    }
    constexpr std::size_t lanes = std::tuple_size_v<kernel::Tape::Tangent>;
    for (std::size_t first = 0; first < groups_.size(); first += lanes) {
        if (!readColumns(std::span(groups_).subspan(first, std::min(lanes, groups_.size() - first)))) {
            return false;
        }
    }
    for (std::size_t index = 0; index < longRowPositions_.size(); ++index) {
        if (!readRow(colouring_.longRows[index], longRowPositions_[index])) {
            return false;
        }
    }
    ++instance.statistics().analyticJacobians;
    return true;
}

bool Jacobian::takeDifferences(double time, std::span<const double> states, std::span<const double> slopes) {
    if (!hasLongRows()) {
        return takeDifferences(groups_, time, states, slopes);
    }
    std::vector<Group> singles(states.size());
    std::size_t position = 0;
    for (int index = 0; index < std::ssize(singles); ++index) {
        singles[index].columns = {index};
        for (const int column : colouring_.rows[index]) {
            singles[column].entries.push_back({index, column, position++});
        }
    }
    return takeDifferences(singles, time, states, slopes);
}

bool Jacobian::takeDifferences(const std::vector<Group>& groups, double time, std::span<const double> states,
                               std::span<const double> slopes) {
    std::vector<double> moved(states.begin(), states.end());
    std::vector<double> changed(states.size());
    for (const Group& group : groups) {
        const auto evaluateTowards = [&](double side) {
            for (const int column : group.columns) {
                const double size = std::max(std::abs(states[column]), 0.01 * ode_.nominals()[column]);
                moved[column] = states[column] + side * 3e-8 * size;
            }
            return ode_.evaluate(time, moved, changed);
        };
        // One side may lie outside a function's domain.
        if (!evaluateTowards(1) && !evaluateTowards(-1)) {
            return false;
        }
        for (const auto& [row, column, position] : group.entries) {
            entries_[position] = (changed[row] - slopes[row]) / (moved[column] - states[column]);
        }
        for (const int column : group.columns) {
            moved[column] = states[column];
        }
    }
    ++ode_.instance().statistics().differenceJacobians;
    return true;
}

} // namespace weir::solver
