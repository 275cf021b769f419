// What depends on what among the running blocks, between events.
#pragma once

#include "core/analysis/system.h"

namespace weir::kernel {

/// In computing order: the `chosen` blocks, and those that give the continuous values they and `wanted` need.
std::vector<std::size_t> blocksFor(const analysis::System& system, std::span<const flat::VariableId> wanted,
                                   std::span<const std::size_t> chosen = {});

/// In computing order, the blocks that every pass of an event needs: all that give a discrete variable, are in a mixed
/// loop, or may have an effect.
std::vector<std::size_t> decidingBlocks(const analysis::System& system);

/// For each of the `states`, those that its derivative depends on through `blocks`. Nothing if that is too much to
/// hold.
std::optional<std::vector<std::vector<int>>> sparsityOf(const analysis::System& system,
                                                        std::span<const flat::VariableId> states,
                                                        std::span<const std::size_t> blocks);

} // namespace weir::kernel
