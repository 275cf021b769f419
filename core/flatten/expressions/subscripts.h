// Subscripts: slices that are known now, and indices that only a run knows.
#pragma once

#include "core/flatten/expressions/environment.h"

namespace weir::flatten {

/// One for each dimension: an Integer from 1, or a vector of those.
using Subscripts = std::vector<Value>;

/// What is not written, or written as `:`, takes the whole dimension. `dimensions`, if given, tells the index types.
Subscripts evaluateSubscripts(const Site& site, const model::Expressions& written, const Shape& shape,
                              std::span<const Dimension> dimensions = {});

/// The elements of an array of this shape that the subscripts pick. `element` gives the one at an offset.
Value gather(const Site& site, const Shape& shape, const Subscripts& subscripts,
             const std::function<Value(std::size_t)>& element, Type typeIfEmpty);

Value subscripted(const Site& site, const Value& array, const Subscripts& subscripts);

/// The offsets that known subscripts pick, arranged as the result would be.
Value offsetsOf(const Site& site, const Shape& shape, const Subscripts& subscripts);

} // namespace weir::flatten
