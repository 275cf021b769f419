#include "core/kernel/dependence.h"

#include <algorithm>

namespace weir::kernel {

using flat::VariableId;

std::vector<std::size_t> blocksFor(const analysis::System& system, std::span<const VariableId> wanted,
                                   std::span<const std::size_t> chosen) {
    const std::vector<analysis::Block>& blocks = system.running.blocks;
    IndexedVector<VariableId, bool> isWanted(system.varies.size(), false);
    for (const VariableId id : wanted) {
        isWanted[id] = true;
    }
    std::vector<std::size_t> needed;
    for (std::size_t index = blocks.size(); index-- > 0;) {
        const analysis::Block& block = blocks[index];
        if (std::binary_search(chosen.begin(), chosen.end(), index) ||
            std::any_of(block.gives.begin(), block.gives.end(),
                        [&](VariableId id) { return isWanted[id] && system.varies[id]; })) {
            needed.push_back(index);
            for (const VariableId id : block.reads) {
                isWanted[id] = true;
            }
        }
    }
    std::reverse(needed.begin(), needed.end());
    return needed;
}

std::optional<std::vector<std::vector<int>>> sparsityOf(const analysis::System& system,
                                                        std::span<const std::size_t> blocks) {
    std::size_t budget = 20'000'000 + 50 * blocks.size();
    std::vector<std::vector<int>> sets(1);
    IndexedVector<VariableId, std::size_t> setOf(system.varies.size(), 0);
    for (int state = 0; state < std::ssize(system.states); ++state) {
        setOf[system.states[state]] = sets.size();
        sets.push_back({state});
    }
    for (const std::size_t index : blocks) {
        const analysis::Block& block = system.running.blocks[index];
        std::vector<int> states;
        for (const VariableId id : block.reads) {
            const std::vector<int>& set = sets[setOf[id]];
            if (set.size() > budget) {
                return std::nullopt;
            }
            budget -= set.size();
            states.insert(states.end(), set.begin(), set.end());
        }
        std::sort(states.begin(), states.end());
        states.erase(std::unique(states.begin(), states.end()), states.end());
        for (const VariableId id : block.gives) {
            setOf[id] = system.varies[id] ? sets.size() : 0;
        }
        sets.push_back(std::move(states));
    }

    std::vector<std::vector<int>> rows;
    for (const VariableId state : system.states) {
        const std::vector<int>& set = sets[setOf[system.dae.facts[state].derivative]];
        if (set.size() > budget) {
            return std::nullopt;
        }
        budget -= set.size();
        rows.push_back(set);
    }
    return rows;
}

} // namespace weir::kernel
