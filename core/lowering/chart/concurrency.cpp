#include "core/lowering/chart/concurrency.h"

#include <algorithm>

namespace weir::lowering::chart {

Concurrency::Concurrency(std::span<Step* const> steps, std::span<const Step* const> activeAtFirst,
                         std::span<const Move> moves)
    : partners_(steps.size()) {
    for (const Step* step : steps) {
        numbers_.emplace(step, numbers_.size());
    }
    for (bool isGrowing = activate(activeAtFirst, {}) || !moves.empty(); isGrowing;) {
        isGrowing = false;
        for (const Move& move : moves) {
            // What can be active beside all that a move takes is still there beside what it gives.
            Steps bystanders = reached_;
            for (const Step* step : move.from) {
                bystanders &= partners_[numbers_.at(step)];
            }
            isGrowing |= canMeet(move.from) && activate(move.to, bystanders);
        }
    }
}

bool Concurrency::canMeet(std::span<const Step* const> steps) const {
    return std::ranges::all_of(steps, [&](const Step* step) {
        const std::size_t number = numbers_.at(step);
        return reached_[number] && std::ranges::all_of(steps, [&](const Step* other) {
                   return other == step || partners_[number][numbers_.at(other)];
               });
    });
}

bool Concurrency::activate(std::span<const Step* const> steps, const Steps& others) {
    Steps together;
    for (const Step* step : steps) {
        together.set(numbers_.at(step));
    }
    bool isAnyNew = (together & ~reached_).any();
    reached_ |= together;
    for (const Step* step : steps) {
        const std::size_t number = numbers_.at(step);
        const Steps fresh = (others | Steps(together).reset(number)) & ~partners_[number];
        if (fresh.none()) {
            continue;
        }
        isAnyNew = true;
        partners_[number] |= fresh;
        for (std::size_t other = 0; other < partners_.size(); ++other) {
            if (fresh[other]) {
                partners_[other].set(number);
            }
        }
    }
    return isAnyNew;
}

} // namespace weir::lowering::chart
