// The expressions of a flat model, as formulas of MDL with paths from the top.
#pragma once

#include "core/flat/model.h"
#include "core/model/expression.h"

namespace weir::exports {

/// Its functions throw an `Error` for what MDL cannot say.
class FlatFormulas {
public:
    explicit FlatFormulas(const flat::Model& model) : model_(model), paths_(model.variables.size()) {}

    /// `range` is where the expression comes from.
    model::ExpressionPtr of(flat::ExpressionId expression, SourceRange range);
    const model::ExpressionPtr& pathOf(flat::VariableId id);

private:
    model::ExpressionPtr convert(flat::ExpressionId expression);

    const flat::Model& model_;
    IndexedVector<flat::VariableId, model::ExpressionPtr> paths_;
    SourceRange range_;
    std::size_t size_ = 0;
};

[[noreturn]] void refuseForMdl(SourceRange range, std::string_view what);

} // namespace weir::exports
