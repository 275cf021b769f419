#include "core/analysis/forms.h"

#include <unordered_set>

namespace weir::analysis {
namespace {

constexpr char32_t repetition = 0x8000'0000;

bool mayBeShared(Op op) {
    switch (op) {
    case Op::Text:
    case Op::Local:
    case Op::Der:
    case Op::Pre:
    case Op::Sample:
    case Op::Delay:
    case Op::Attempt: return false;
    default: return true;
    }
}

} // namespace

FormId Forms::of(ExpressionId root, std::vector<ExpressionId>& leaves) {
    const std::size_t earlierLeaves = leaves.size();
    seenAt_.clear();
    spelling_.clear();
    if (!spell(root, leaves)) {
        leaves.resize(earlierLeaves);
        return {};
    }
    return numbers_.try_emplace(spelling_, FormId(numbers_.size())).first->second;
}

bool Forms::spell(ExpressionId id, std::vector<ExpressionId>& leaves) {
    if (const char32_t* position = seenAt_.find(id)) {
        spelling_.push_back(repetition | *position);
        return true;
    }
    const Op op = pool_.op(id);
    if (!mayBeShared(op) || pool_.type(id) == Type::String) {
        return false;
    }
    seenAt_.set(id, static_cast<char32_t>(spelling_.size()));
    const bool isParameter = op == Op::Variable && dae_.facts[pool_.variableOf(id)].source == Source::Parameter;
    spelling_.push_back(static_cast<char32_t>(op) | static_cast<char32_t>(pool_.type(id)) << 8U |
                        (isParameter ? 1U << 16U : 0));
    if (op == Op::Variable || op == Op::Number) {
        leaves.push_back(id);
        return true;
    }
    if (op == Op::Call) {
        const flat::Function& function = dae_.model.functions[pool_.functionOf(id)];
        if (function.outputs.size() != 1 || function.isImpure) {
            return false;
        }
        spelling_.push_back(pool_.functionOf(id).value());
    }
    const std::span<const ExpressionId> operands = flat::valueOperands(pool_, id);
    spelling_.push_back(static_cast<char32_t>(operands.size()));
    if (op == Op::Power && pool_.op(operands[1]) == Op::Number) {
        spelling_.push_back(operands[1].value());
    }
    return std::all_of(operands.begin(), operands.end(), [&](ExpressionId operand) { return spell(operand, leaves); });
}

ExpressionId counterpartOf(const flat::ExpressionPool& pool, ExpressionId part, ExpressionId root, ExpressionId other) {
    std::unordered_set<ExpressionId> seen;
    std::vector<std::pair<ExpressionId, ExpressionId>> pending{{root, other}};
    while (!pending.empty()) {
        const auto [here, there] = pending.back();
        pending.pop_back();
        if (here == part) {
            return there;
        }
        if (seen.insert(here).second) {
            const std::span<const ExpressionId> operands = flat::valueOperands(pool, here);
            for (std::size_t position = 0; position < operands.size(); ++position) {
                pending.emplace_back(operands[position], pool.operand(there, position));
            }
        }
    }
    return {};
}

} // namespace weir::analysis
