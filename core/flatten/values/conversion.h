// Which types fit which, and building arrays from values that must fit together.
#pragma once

#include "core/flatten/values/value.h"

namespace weir::flatten {

/// Whether a value of type `from` may stand where `to` is asked for. Records fit by the names of their fields.
bool converts(Type from, Type to);

/// The type that both convert to, if there is one.
std::optional<Type> commonType(Type first, Type second);

/// The value with its type changed, and a record's fields in the order of the new type. It must convert.
Value converted(const Value& value, Type type);

/// The value with the types that `pattern` has, at every depth. Nothing unless the types convert and the shapes agree.
std::optional<Value> conformed(const Value& value, const Value& pattern);

/// Both with their common types. Nothing unless they have those, and equal shapes.
std::optional<std::pair<Value, Value>> unified(const Value& first, const Value& second);

/// Fails unless an array of this shape is within the limit.
void checkArraySize(std::span<const int> shape, SourceRange range, std::string_view what = "this array");

/// An array of shape `outer` followed by the shape that the items share. `typeIfEmpty` serves where there are none.
Value stack(const Shape& outer, std::vector<Value> items, SourceRange range, Type typeIfEmpty = {});

Value filled(const Shape& shape, const Value& element, SourceRange range);

/// The part of an array whose first `depth` subscripts have this offset among themselves.
Value subarray(const Value& array, std::size_t depth, std::size_t offset);

/// `cat(dimension + 1, ...)`.
Value concatenate(std::size_t dimension, std::span<const Value> arrays, SourceRange range);

/// With further dimensions of size 1, up to `rank`.
Value promoted(const Value& value, std::size_t rank);

} // namespace weir::flatten
