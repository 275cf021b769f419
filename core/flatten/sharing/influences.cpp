#include "core/flatten/sharing/influences.h"

#include <algorithm>

namespace weir::flatten {

void Influences::noteDecision(const Value& leaf, double number) {
    if (declaration_ != nullptr) {
        declaration_->tookDecisions = true;
        return;
    }
    if (isNoted_.find(leaf.expression) != nullptr) {
        return;
    }
    isNoted_.set(leaf.expression, true);
    const flat::ExpressionPool& pool = model_.expressions;
    const Decision decision{leaf, number, decisions_.size()};
    walker_.forget();
    walker_.walk(leaf.expression, [&](ExpressionId id) {
        // The model itself has no copies.
        if (pool.op(id) == flat::Op::Variable && model_.variables[pool.variableOf(id)].owner != flat::InstanceId(0)) {
            decisions_.emplace(pool.variableOf(id), decision);
        }
        return true;
    });
}

std::vector<Decision> Influences::decisionsOn(flat::VariableId first, std::size_t count) const {
    std::vector<Decision> found;
    for (auto entry = decisions_.lower_bound(first);
         entry != decisions_.end() && entry->first.value() < first.value() + count; ++entry) {
        found.push_back(entry->second);
    }
    std::sort(found.begin(), found.end(), [](const Decision& a, const Decision& b) { return a.order < b.order; });
    const auto areOne = [](const Decision& a, const Decision& b) { return a.order == b.order; };
    found.erase(std::unique(found.begin(), found.end(), areOne), found.end());
    return found;
}

} // namespace weir::flatten
