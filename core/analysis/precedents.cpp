#include "core/analysis/precedents.h"

#include <algorithm>

namespace weir::analysis {
namespace {

std::size_t equationOf(const Work& work) {
    return std::get<Assignment>(work).equation;
}

bool areSame(const Equation& first, const Equation& second) {
    return first.left == second.left && first.right == second.right && first.isAssignment == second.isAssignment;
}

} // namespace

Precedents::Precedents(const Schedule& earlier, const Equations& later)
    : earlier_(earlier), blockOf_(std::min(earlier.equations.size(), later.equations.size())) {
    const auto note = [&](std::size_t index, const Block& block) {
        if (index < blockOf_.size() && areSame(earlier.equations[index], later.equations[index])) {
            blockOf_[index] = &block;
        }
    };
    for (const Block& block : earlier.blocks) {
        if (std::holds_alternative<Assignment>(block.work)) {
            note(equationOf(block.work), block);
        } else if (const Loop* found = loopOf(&block)) {
            std::ranges::for_each(found->steps, [&](const Work& step) { note(equationOf(step), block); });
            std::ranges::for_each(found->residuals, [&](const Residual& each) { note(each.equation, block); });
        }
    }
}

const Block* Precedents::assignment(std::size_t equation, VariableId variable) const {
    const Block* block = blockOf(equation);
    const auto* solved = block != nullptr ? std::get_if<Assignment>(&block->work) : nullptr;
    return solved != nullptr && solved->variable == variable ? block : nullptr;
}

const Loop* Precedents::loop(std::span<const Work> members, std::vector<VariableId> unknowns) const {
    const auto blockOfMember = [&](const Work& member) {
        return std::holds_alternative<Assignment>(member) ? blockOf(equationOf(member)) : nullptr;
    };
    const Block* block = blockOfMember(members.front());
    const Loop* found = loopOf(block);
    if (found == nullptr || found->steps.size() + found->residuals.size() != members.size() ||
        !std::ranges::all_of(members, [&](const Work& member) { return blockOfMember(member) == block; })) {
        return nullptr;
    }
    std::vector<VariableId> own = found->unknowns;
    own.reserve(members.size());
    for (const Work& step : found->steps) {
        own.push_back(std::get<Assignment>(step).variable);
    }
    std::sort(own.begin(), own.end());
    std::sort(unknowns.begin(), unknowns.end());
    return own == unknowns ? found : nullptr;
}

const Block* Precedents::blockOf(std::size_t equation) const {
    return equation < blockOf_.size() ? blockOf_[equation] : nullptr;
}

/// Only one that has partial derivatives, and so holds no algorithm.
const Loop* Precedents::loopOf(const Block* block) const {
    const auto* solution = block != nullptr ? std::get_if<Solution>(&block->work) : nullptr;
    const Loop* found = solution != nullptr ? &earlier_.loops[solution->loop] : nullptr;
    return found != nullptr && found->partials ? found : nullptr;
}

} // namespace weir::analysis
