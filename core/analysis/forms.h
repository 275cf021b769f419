// The form of an expression: what is left when its variables and numbers are taken out.
#pragma once

#include "core/analysis/dae.h"
#include "core/flat/sparse_map.h"

namespace weir::analysis {

using FormId = Index<struct FormTag>;

/// Two expressions have one form if they are the same graph of operations, with parameters, other variables and
/// numbers in the same places. The exponent of a power belongs to the form.
class Forms {
public:
    explicit Forms(const Dae& dae) : dae_(dae), pool_(dae.pool()) {}

    /// Appends the expression's distinct variables and numbers to `leaves`, in the same order for all of one form.
    /// None, and no leaves, if it holds a delay, a string, or a call that is impure or has several results.
    FormId of(ExpressionId root, std::vector<ExpressionId>& leaves);
    std::size_t count() const { return numbers_.size(); }

private:
    bool spell(ExpressionId id, std::vector<ExpressionId>& leaves);

    const Dae& dae_;
    const flat::ExpressionPool& pool_;
    flat::SparseExpressionMap<char32_t> seenAt_;
    std::u32string spelling_;
    std::unordered_map<std::u32string, FormId> numbers_;
};

/// What stands in `other` where `part` stands in `root`. The two have one form.
ExpressionId counterpartOf(const flat::ExpressionPool& pool, ExpressionId part, ExpressionId root, ExpressionId other);

} // namespace weir::analysis
