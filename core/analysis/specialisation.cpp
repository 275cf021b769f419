#include "core/analysis/specialisation.h"

namespace weir::analysis {

ExpressionId Specialiser::specialise(ExpressionId id, flat::Rewriter& rewrite) {
    flat::ExpressionPool& pool = dae_.pool();
    const ExpressionId remade = rewrite.remake(id);
    const Op op = pool.op(remade);
    const std::span<const ExpressionId> operands = pool.operands(remade);

    bool isDecisive = pool.type(remade) == Type::Boolean && op != Op::Number;
    if (op == Op::Variable) {
        const flat::Variable& variable = dae_.model.variables[pool.variableOf(remade)];
        isDecisive = isDecisive || dae_.facts[pool.variableOf(remade)].isFolded ||
                     variable.variability == flat::Variability::Constant;
    }
    if (const auto value = isDecisive ? constants_.valueOf(remade) : std::nullopt) {
        return literal(remade, *value, op == Op::Variable);
    }
    if (op == Op::WithDerivative && (constants_.contains(operands[0]) || pool.op(operands[0]) == Op::Variable)) {
        return operands[0];
    }
    if (op == Op::Select) {
        const double index = constants_.valueOf(operands[0]).value_or(0);
        if (index >= 1 && index < static_cast<double>(operands.size())) {
            literal(operands[0], index, true);
            return operands[static_cast<std::size_t>(index)];
        }
    }
    if ((op == Op::Multiply || op == Op::Divide) && !constants_.contains(remade)) {
        for (const ExpressionId factor : operands.first(op == Op::Multiply ? 2 : 1)) {
            if (constants_.valueOf(factor) == 0.0) {
                literal(factor, 0, true);
                return pool.number(0, pool.type(remade));
            }
        }
    }
    return remade;
}

ExpressionId Specialiser::literal(ExpressionId id, double value, bool isFolded) {
    flat::ExpressionPool& pool = dae_.pool();
    std::vector<ExpressionId> pending{id};
    while (!pending.empty()) {
        const ExpressionId next = pending.back();
        pending.pop_back();
        (isFolded ? folded_ : used_).walk(next, [&](ExpressionId part) {
            if (pool.op(part) == Op::Variable) {
                flat::Variable& parameter = dae_.model.variables[pool.variableOf(part)];
                parameter.isStructural = true;
                dae_.facts[pool.variableOf(part)].isFolded |= isFolded;
                pending.push_back(parameter.value);
            }
            return true;
        });
    }
    return pool.number(value, pool.type(id));
}

} // namespace weir::analysis
