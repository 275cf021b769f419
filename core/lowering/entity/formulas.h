// Bridges the arithmetic of MDL, which has only numbers, and Modelica's types.
#pragma once

#include "core/lowering/chart/construction.h"

#include <functional>

namespace weir::lowering::entity {

using chart::binary;
using chart::call;
using chart::integer;

inline model::ExpressionPtr named(Name name, SourceRange range) {
    return chart::reference({name}, range);
}

/// Whether it is a comparison, a logical operation or a truth value.
bool isLogical(const model::Expression& expression);

enum class Wholeness {
    Integer,
    OfIntegers, ///< A Real to Modelica, though made of whole numbers alone, as `n/2` or `3.0`.
    Real,
};

using IsIntegerReference = std::function<bool(const model::Expression&)>;

Wholeness wholenessOf(const model::Expression& expression, const IsIntegerReference& isInteger);

/// What is made of whole numbers becomes an Integer, rounded down. An array is changed element by element.
model::ExpressionPtr madeWhole(const model::ExpressionPtr& expression, const IsIntegerReference& isInteger);

bool isOne(const model::Expression& expression);

/// `index - lower + 1`, in as few terms as will do.
model::ExpressionPtr countedFrom(const model::ExpressionPtr& index, const model::ExpressionPtr& lower);

} // namespace weir::lowering::entity
