#include "core/analysis/stated_derivatives.h"

#include "core/analysis/incidence.h"

#include <algorithm>

namespace weir::analysis {

void dropIndirectDerivatives(Dae& dae) {
    flat::ExpressionPool& pool = dae.pool();
    if (!pool.holds(Op::WithDerivative)) {
        return;
    }
    Incidence incidence(dae);
    flat::Walker walker(pool);
    const auto partsOf = [&](ExpressionId root, Op op) {
        std::vector<ExpressionId> parts;
        walker.forget();
        walker.walk(root, [&](ExpressionId id) {
            if (pool.op(id) == op) {
                parts.push_back(id);
            }
            return pool.op(id) != op;
        });
        return parts;
    };
    const auto isIndirect = [&](ExpressionId value, ExpressionId derivative) {
        std::vector<VariableId> differentiated = incidence.variablesIn(partsOf(derivative, Op::Der));
        std::sort(differentiated.begin(), differentiated.end());
        const std::vector<VariableId> used = incidence.variablesIn(value);
        return std::any_of(used.begin(), used.end(), [&](VariableId id) {
            return dae.isContinuous(id) && !std::binary_search(differentiated.begin(), differentiated.end(), id);
        });
    };
    flat::Rewriter rewriter(pool, [&](ExpressionId id, flat::Rewriter& rewrite) {
        const bool isDropped = pool.op(id) == Op::WithDerivative && partsOf(pool.operand(id, 0), Op::Call).empty() &&
                               isIndirect(pool.operand(id, 0), pool.operand(id, 1));
        return isDropped ? rewrite(pool.operand(id, 0)) : ExpressionId();
    });
    rewrite(dae, std::ref(rewriter));
}

} // namespace weir::analysis
