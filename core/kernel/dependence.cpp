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

std::vector<std::size_t> decidingBlocks(const analysis::System& system) {
    const analysis::Schedule& running = system.running;
    std::vector<std::size_t> deciding;
    auto mixed = running.mixedLoops.begin();
    for (std::size_t index = 0; index < running.blocks.size(); ++index) {
        if (mixed != running.mixedLoops.end() && index == mixed->firstBlock + mixed->blockCount) {
            ++mixed;
        }
        const analysis::Block& block = running.blocks[index];
        if ((mixed != running.mixedLoops.end() && index >= mixed->firstBlock) ||
            std::holds_alternative<analysis::Execution>(block.work) ||
            std::any_of(block.gives.begin(), block.gives.end(), [&](VariableId id) { return !system.varies[id]; })) {
            deciding.push_back(index);
        }
    }
    return deciding;
}

std::optional<std::vector<std::vector<int>>>
sparsityOf(const analysis::System& system, std::span<const VariableId> states, std::span<const std::size_t> blocks) {
    struct Slice {
        std::uint32_t begin = 0;
        std::uint32_t end = 0;
    };
    std::size_t budget = 20'000'000 + 50 * blocks.size();
    std::vector<int> members(states.size());
    IndexedVector<VariableId, Slice> setOf(system.varies.size());
    for (std::uint32_t state = 0; state < states.size(); ++state) {
        members[state] = static_cast<int>(state);
        setOf[states[state]] = {state, state + 1};
    }
    const auto append = [&](VariableId id, std::vector<int>& set) {
        const auto [begin, end] = setOf[id];
        if (end - begin > budget) {
            return false;
        }
        budget -= end - begin;
        set.insert(set.end(), members.begin() + begin, members.begin() + end);
        return true;
    };
    std::vector<int> merged;
    for (const std::size_t index : blocks) {
        const analysis::Block& block = system.running.blocks[index];
        merged.clear();
        if (!std::all_of(block.reads.begin(), block.reads.end(), [&](VariableId id) { return append(id, merged); })) {
            return std::nullopt;
        }
        std::sort(merged.begin(), merged.end());
        const auto begin = static_cast<std::uint32_t>(members.size());
        std::unique_copy(merged.begin(), merged.end(), std::back_inserter(members));
        for (const VariableId id : block.gives) {
            setOf[id] = system.varies[id] ? Slice{begin, static_cast<std::uint32_t>(members.size())} : Slice();
        }
    }

    std::vector<std::vector<int>> rows(states.size());
    for (std::size_t state = 0; state < states.size(); ++state) {
        if (!append(system.dae.facts[states[state]].derivative, rows[state])) {
            return std::nullopt;
        }
    }
    return rows;
}

} // namespace weir::kernel
