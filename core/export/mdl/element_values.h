// Values that differ among the elements of indexed modules, for which MDL has no arrays.
#pragma once

#include "core/model/entity.h"

namespace weir::exports {

/// An array whose outer dimensions are those of `indices`, as the array or the value for the element that those
/// indices name. `ownRank` of its dimensions stay. What is the same for all elements needs no `cond`.
model::ExpressionPtr valueByIndices(const model::ExpressionPtr& array, std::span<const model::IndexRange> indices,
                                    std::size_t ownRank);

} // namespace weir::exports
