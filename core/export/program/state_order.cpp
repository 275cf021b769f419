#include "core/export/program/state_order.h"

#include <algorithm>
#include <numeric>

namespace weir::exports {
namespace {

using Neighbours = std::vector<std::vector<int>>;

StateOrder measured(std::vector<int> states, const Neighbours& uses) {
    std::vector<std::size_t> positions(states.size());
    for (std::size_t position = 0; position < states.size(); ++position) {
        positions[states[position]] = position;
    }
    Band band;
    for (std::size_t state = 0; state < uses.size(); ++state) {
        for (const int used : uses[state]) {
            const std::size_t row = positions[state];
            const std::size_t column = positions[used];
            std::size_t& width = row > column ? band.lower : band.upper;
            width = std::max(width, std::max(row, column) - std::min(row, column));
        }
    }
    return {std::move(states), band};
}

/// Breadth first, each part of the graph from a state with the fewest neighbours.
std::vector<int> cuthillMcKee(const Neighbours& uses, std::vector<int> seeds) {
    Neighbours neighbours = uses;
    for (int state = 0; state < std::ssize(uses); ++state) {
        for (const int used : uses[state]) {
            neighbours[used].push_back(state);
        }
    }
    const auto degree = [&](int state) { return neighbours[state].size(); };
    std::ranges::stable_sort(seeds, {}, degree);
    std::vector<int> order;
    std::vector<bool> isPlaced(uses.size());
    const auto place = [&](int state) {
        if (!isPlaced[state]) {
            isPlaced[state] = true;
            order.push_back(state);
        }
    };
    std::size_t next = 0;
    for (const int seed : seeds) {
        for (place(seed); next < order.size(); ++next) {
            std::vector<int> around = neighbours[order[next]];
            std::ranges::stable_sort(around, {}, degree);
            std::ranges::for_each(around, place);
        }
    }
    return order;
}

} // namespace

StateOrder orderStates(const std::vector<std::vector<int>>& uses) {
    constexpr std::size_t narrowEnough = 40;
    const auto widthOf = [](const StateOrder& order) { return order.band.lower + order.band.upper; };
    std::vector<int> states(uses.size());
    std::iota(states.begin(), states.end(), 0);
    StateOrder declared = measured(states, uses);
    if (widthOf(declared) <= narrowEnough) {
        return declared;
    }
    StateOrder reordered = measured(cuthillMcKee(uses, std::move(states)), uses);
    return 2 * widthOf(reordered) < widthOf(declared) ? reordered : declared;
}

} // namespace weir::exports
