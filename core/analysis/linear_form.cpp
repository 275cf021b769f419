#include "core/analysis/linear_form.h"

#include <algorithm>
#include <utility>

namespace weir::analysis {

std::optional<LinearForm> linearFormOf(Dae& dae, Constants& constants, const flat::Equation& equation) {
    // Sharing can make a sum far longer as a tree than it is in the pool.
    constexpr std::size_t mostTerms = 100'000;
    flat::ExpressionPool& pool = dae.pool();
    LinearForm form;
    std::vector<std::pair<ExpressionId, double>> constantParts;
    std::vector<std::pair<ExpressionId, double>> pending{{equation.left, 1}, {equation.right, -1}};
    while (!pending.empty()) {
        const auto [id, factor] = pending.back();
        pending.pop_back();
        const Op op = pool.op(id);
        const std::span<const ExpressionId> operands = pool.operands(id);
        if (constants.contains(id)) {
            constantParts.emplace_back(id, factor);
        } else if (op == Op::Variable) {
            form.terms.push_back({pool.variableOf(id), factor});
        } else if (op == Op::Negate) {
            pending.emplace_back(operands[0], -factor);
        } else if (op == Op::Add || op == Op::Subtract) {
            pending.emplace_back(operands[0], factor);
            pending.emplace_back(operands[1], op == Op::Add ? factor : -factor);
        } else if (op == Op::Multiply && pool.numberOf(operands[0])) {
            pending.emplace_back(operands[1], factor * *pool.numberOf(operands[0]));
        } else if (op == Op::Multiply && pool.numberOf(operands[1])) {
            pending.emplace_back(operands[0], factor * *pool.numberOf(operands[1]));
        } else {
            return std::nullopt;
        }
        if (form.terms.size() + constantParts.size() > mostTerms) {
            return std::nullopt;
        }
    }
    std::vector<ExpressionId> parts;
    parts.reserve(constantParts.size());
    for (const auto& [id, factor] : constantParts) {
        parts.push_back(pool.make(Op::Multiply, {pool.number(factor), id}));
    }
    form.remainder = pool.sum(parts);
    collectTerms(form.terms);
    return form;
}

void collectTerms(std::vector<Term>& terms) {
    std::sort(terms.begin(), terms.end(), [](const Term& a, const Term& b) { return a.variable < b.variable; });
    for (std::size_t index = 1; index < terms.size(); ++index) {
        if (terms[index].variable == terms[index - 1].variable) {
            terms[index].coefficient += std::exchange(terms[index - 1].coefficient, 0);
        }
    }
    std::erase_if(terms, [](const Term& term) { return term.coefficient == 0; });
}

} // namespace weir::analysis
