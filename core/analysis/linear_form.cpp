#include "core/analysis/linear_form.h"

#include <algorithm>
#include <utility>

namespace weir::analysis {

LinearForm* LinearForms::of(const flat::Equation& equation) {
    // Sharing can make a sum far longer as a tree than it is in the pool.
    constexpr std::size_t mostTerms = 100'000;
    form_.terms.clear();
    constantParts_.clear();
    pending_ = {{equation.left, 1}, {equation.right, -1}};
    while (!pending_.empty()) {
        const auto [id, factor] = pending_.back();
        pending_.pop_back();
        const Op op = pool_.op(id);
        const std::span<const ExpressionId> operands = pool_.operands(id);
        if (id == zero_) {
            continue;
        }
        if (constants_.contains(id)) {
            constantParts_.emplace_back(id, factor);
        } else if (op == Op::Variable) {
            form_.terms.push_back({pool_.variableOf(id), factor});
        } else if (op == Op::Negate) {
            pending_.emplace_back(operands[0], -factor);
        } else if (op == Op::Add || op == Op::Subtract) {
            pending_.emplace_back(operands[0], factor);
            pending_.emplace_back(operands[1], op == Op::Add ? factor : -factor);
        } else if (op == Op::Multiply && pool_.numberOf(operands[0])) {
            pending_.emplace_back(operands[1], factor * *pool_.numberOf(operands[0]));
        } else if (op == Op::Multiply && pool_.numberOf(operands[1])) {
            pending_.emplace_back(operands[0], factor * *pool_.numberOf(operands[1]));
        } else {
            return nullptr;
        }
        if (form_.terms.size() + constantParts_.size() > mostTerms) {
            return nullptr;
        }
    }
    std::vector<ExpressionId> parts;
    parts.reserve(constantParts_.size());
    for (const auto& [id, factor] : constantParts_) {
        parts.push_back(pool_.make(Op::Multiply, {pool_.number(factor), id}));
    }
    form_.remainder = parts.empty() ? zero_ : pool_.sum(parts);
    collectTerms(form_.terms);
    return &form_;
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
