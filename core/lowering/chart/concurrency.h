// Which steps of one level can be active at the same time: the concurrency relation of its Petri net.
#pragma once

#include "core/lowering/chart/unfolded_chart.h"

#include <bitset>

namespace weir::lowering::chart {

/// Conditions are not looked at, so it may pair steps that never meet, but misses none that do.
class Concurrency {
public:
    static constexpr std::size_t mostSteps = 2048;

    /// A transition, or several that always fire together.
    struct Move {
        std::vector<const Step*> from;
        std::vector<const Step*> to;
    };

    /// All the steps named are among `steps`, of which there are at most `mostSteps`.
    Concurrency(std::span<Step* const> steps, std::span<const Step* const> activeAtFirst, std::span<const Move> moves);

    bool canMeet(std::span<const Step* const> steps) const;

private:
    using Steps = std::bitset<mostSteps>;

    /// Returns whether anything was new.
    bool activate(std::span<const Step* const> steps, const Steps& others);

    std::unordered_map<const Step*, std::size_t> numbers_;
    std::vector<Steps> partners_;
    Steps reached_;
};

} // namespace weir::lowering::chart
