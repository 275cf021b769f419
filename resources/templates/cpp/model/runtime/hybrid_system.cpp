#include "hybrid_system.h"

#include <algorithm>

namespace weir {

HybridSystem::HybridSystem(const Catalogue& names, const Structure& form)
    : catalogue(names), structure(form), is_sample_due(form.sample_count), crossings(form.crossings),
      delay_lines(form.delays.size()), solvers_(form.loops.begin(), form.loops.end()) {}

void HybridSystem::apply_settings() {
    for (const Setting& setting : settings) {
        setting.entry->place.write(variables(), setting.value);
    }
}

void HybridSystem::solve(std::size_t loop, const Reader& read, const Newton::Residuals& residuals) {
    const std::size_t earlier_effects = effects.size();
    const auto attempt = [&](const double* unknowns, double* values) {
        effects.resize(earlier_effects);
        residuals(unknowns, values);
    };
    Vector guess(structure.loops[loop].unknowns.size());
    read(guess.data());
    solvers_[loop].solve(guess, std::ref(attempt), searches_widely);
}

/// Takes the result of each guess as the next. When that goes round in circles it changes one value at a time, and at
/// last widens the band of the comparisons, since values right at their thresholds may agree with no guess.
void HybridSystem::settle(const std::vector<bool>& is_boolean, const Reader& read,
                          const std::function<void(const double*)>& compute) {
    const std::size_t earlier_effects = effects.size();
    std::string reason = "some conditions and the values that depend on them agree in no combination";
    const auto result_of = [&](const Vector& guess) {
        Vector result(guess.size());
        effects.resize(earlier_effects);
        try {
            compute(guess.data());
            read(result.data());
        } catch (const Fault& fault) {
            reason = fault.what();
            result.clear();
        }
        return result;
    };
    Vector first(is_boolean.size());
    read(first.data());
    Vector guess = first;
    for (std::size_t round = 0; round < 20 + 2 * first.size() && !guess.empty(); ++round) {
        Vector result = result_of(guess);
        if (result == guess) {
            return;
        }
        guess = std::move(result);
    }
    const double narrowest = crossings.hysteresis;
    for (const double hysteresis : {narrowest, 1e2, 1e4, 1e6}) {
        crossings.hysteresis = std::max(hysteresis, narrowest);
        std::vector<Vector> tried;
        std::vector<Vector> likely{first};
        std::vector<Vector> remote;
        while (tried.size() < 2000 && !(likely.empty() && remote.empty())) {
            std::vector<Vector>& pending = likely.empty() ? remote : likely;
            guess = std::move(pending.back());
            pending.pop_back();
            if (std::find(tried.begin(), tried.end(), guess) != tried.end()) {
                continue;
            }
            const Vector result = result_of(tried.emplace_back(guess));
            if (result == guess) {
                return;
            }
            for (std::size_t index = guess.size(); index-- > 0;) {
                if (!result.empty() && result[index] != guess[index]) {
                    likely.emplace_back(guess)[index] = result[index];
                } else if (is_boolean[index] && remote.size() < 2000) {
                    remote.emplace_back(guess)[index] = 1 - guess[index];
                }
            }
        }
    }
    crossings.hysteresis = narrowest;
    throw Fault(reason);
}

double HybridSystem::delayed(std::size_t k, double delay) const {
    return delay_lines[k].value_at(time, delay, last_event, nullptr);
}

double HybridSystem::delayed(std::size_t k, double delay, double present) const {
    return delay_lines[k].value_at(time, delay, last_event, &present);
}

void HybridSystem::print(const Text& line, const Text& file) {
    if (!file.empty()) {
        throw Fault("an exported model cannot print to the file " + file);
    }
    effects.push_back({Effect::Type::print, true, 0, 0, line});
}

void HybridSystem::warn(std::size_t statement, const Text& message, bool is_passing) {
    effects.push_back({Effect::Type::warning, is_passing, statement, 0, message});
}

void HybridSystem::fail(const Text& message, bool is_passing) {
    effects.push_back({Effect::Type::failure, is_passing, 0, 0, message});
}

void HybridSystem::terminate(const Text& message, bool is_passing) {
    effects.push_back({Effect::Type::terminate, is_passing, 0, 0, message});
}

void HybridSystem::reinit(std::size_t state, double value) {
    effects.push_back({Effect::Type::reinit, true, state, value, {}});
}

} // namespace weir
