#include "state_choice.h"

namespace weir {
namespace {

/// Which candidates the constraints should give: the pivots of complete pivoting. Those that are states now count for
/// less, so that a choice is kept until another is clearly better.
std::vector<bool> choose_dummies(const StateSet& set, const double* entries, const std::vector<bool>& is_state) {
    const std::size_t width = set.constraint_count + set.states.size();
    std::vector<Vector> rows(set.constraint_count, Vector(width));
    for (std::size_t index = 0; index < set.rows.size(); ++index) {
        rows[set.rows[index]][set.columns[index]] = entries[index];
    }
    std::vector<bool> is_dummy(width);
    // The variables between the candidates can be no states, so they are eliminated first.
    for (std::size_t forced = set.candidates.size(); !rows.empty(); ++forced) {
        double best = 0;
        std::size_t pivot_row = 0;
        std::size_t pivot_column = 0;
        for (std::size_t column = 0; column < width; ++column) {
            const bool is_open = forced < width ? column == forced : !is_dummy[column];
            const double weight = !is_open         ? 0
                                  : forced < width ? 1
                                                   : set.candidates[column].nominal * (is_state[column] ? 0.5 : 1);
            for (std::size_t row = 0; row < rows.size(); ++row) {
                if (const double size = weight * std::abs(rows[row][column]); size > best) {
                    best = size;
                    pivot_row = row;
                    pivot_column = column;
                }
            }
        }
        if (best == 0) {
            throw Fault(std::string("the constraints on ") + set.candidates[0].name + " are singular in this position");
        }
        const Vector pivot = std::move(rows[pivot_row]);
        rows.erase(rows.begin() + static_cast<std::ptrdiff_t>(pivot_row));
        for (Vector& row : rows) {
            const double factor = row[pivot_column] / pivot[pivot_column];
            for (std::size_t column = 0; column < width; ++column) {
                row[column] -= factor * pivot[column];
            }
        }
        is_dummy[pivot_column] = true;
    }
    return is_dummy;
}

} // namespace

bool choose_states(HybridSystem& system) {
    if (system.structure.state_sets.size() == 0) {
        return false;
    }
    const bool is_first = system.state_choices.empty();
    Vector jacobian;
    Vector candidates;
    for (const StateSet& set : system.structure.state_sets) {
        jacobian.resize(jacobian.size() + set.rows.size());
        candidates.resize(candidates.size() + set.candidates.size());
        for (std::size_t index = 0; is_first && index < set.states.size(); ++index) {
            system.state_choices.push_back(static_cast<Integer>(index) + 1);
        }
    }
    Vector states(system.structure.states.size());
    system.get_constraints(jacobian.data(), candidates.data());
    system.get_states(states.data());

    const std::vector<Integer> before = system.state_choices;
    const double* entries = jacobian.data();
    const double* values = candidates.data();
    Integer* choice = system.state_choices.data();
    for (const StateSet& set : system.structure.state_sets) {
        std::vector<bool> is_state(set.candidates.size());
        for (std::size_t index = 0; index < set.states.size(); ++index) {
            is_state[choice[index] - 1] = true;
        }
        const std::vector<bool> is_dummy = choose_dummies(set, entries, is_state);
        const int* position = set.states.begin();
        for (std::size_t index = 0; index < set.candidates.size(); ++index) {
            if (!is_dummy[index]) {
                *choice++ = static_cast<Integer>(index) + 1;
                states[*position++] = values[index];
            }
        }
        entries += set.rows.size();
        values += set.candidates.size();
    }
    if (!is_first && system.state_choices == before) {
        return false;
    }
    system.set_states(states.data());
    return true;
}

} // namespace weir
