#include "core/flatten/values/conversion.h"

#include "core/base/limits.h"
#include "core/flatten/values/fault.h"

#include <algorithm>

namespace weir::flatten {
namespace {

bool hasAllFields(const TypeDetail& record, const TypeDetail& wanted) {
    return std::all_of(wanted.members.begin(), wanted.members.end(),
                       [&](Name field) { return record.positionOf(field).has_value(); });
}

/// The part of `value` that corresponds to part `index` of `pattern`.
const Value& counterpart(const Value& value, const Value& pattern, std::size_t index) {
    if (pattern.isArray() || value.type == pattern.type) {
        return value.parts()[index];
    }
    return value.parts()[*value.type.detail->positionOf(pattern.type.detail->members[index])];
}

Type commonTypeOf(std::span<const Value> items, SourceRange range) {
    Type type = items.front().type;
    for (const Value& item : items) {
        const auto common = commonType(type, item.type);
        if (!common) {
            fail(range, "an array cannot hold both {} and {}", describe(type), describe(item.type));
        }
        type = *common;
    }
    return type;
}

} // namespace

bool converts(Type from, Type to) {
    if (from == to || from.is(TypeKind::Any) || to.is(TypeKind::Any)) {
        return true;
    }
    if (from.kind != to.kind) {
        return from.is(TypeKind::Integer) && to.is(TypeKind::Real);
    }
    switch (from.kind) {
    case TypeKind::Enumeration: return to.detail->members.empty() || from.detail->members == to.detail->members;
    case TypeKind::Record: return hasAllFields(*from.detail, *to.detail);
    case TypeKind::Object: return from.detail->name == to.detail->name;
    default: return true;
    }
}

std::optional<Type> commonType(Type first, Type second) {
    if (!first.is(TypeKind::Any) && converts(second, first)) {
        return first;
    }
    return converts(first, second) ? std::optional(second) : std::nullopt;
}

Value converted(const Value& value, Type type) {
    if (value.type == type || type.is(TypeKind::Any) || type.is(TypeKind::Function)) {
        return value;
    }
    if (value.isLeaf()) {
        Value leaf = value;
        leaf.type = type;
        return leaf;
    }
    std::vector<Value> parts;
    if (value.isArray()) {
        for (const Value& element : value.parts()) {
            parts.push_back(converted(element, type));
        }
        return Value::array(type, value.shape(), std::move(parts));
    }
    for (const Name field : type.detail->members) {
        parts.push_back(value.parts()[*value.type.detail->positionOf(field)]);
    }
    return Value::composite(type, std::move(parts));
}

std::optional<Value> conformed(const Value& value, const Value& pattern) {
    if (!converts(value.type, pattern.type)) {
        return std::nullopt;
    }
    if (value.shape() != pattern.shape()) {
        const bool bothEmpty = value.elements().empty() && pattern.elements().empty();
        return bothEmpty ? std::optional(pattern) : std::nullopt;
    }
    if (!pattern.type.is(TypeKind::Record)) {
        return converted(value, pattern.type);
    }
    std::vector<Value> parts;
    for (std::size_t index = 0; index < pattern.parts().size(); ++index) {
        auto part = conformed(counterpart(value, pattern, index), pattern.parts()[index]);
        if (!part) {
            return std::nullopt;
        }
        parts.push_back(std::move(*part));
    }
    return pattern.withParts(std::move(parts));
}

std::optional<std::pair<Value, Value>> unified(const Value& first, const Value& second) {
    if (auto fitted = conformed(second, first)) {
        return std::pair(first, std::move(*fitted));
    }
    if (auto fitted = conformed(first, second)) {
        return std::pair(std::move(*fitted), second);
    }
    return std::nullopt;
}

void checkArraySize(std::span<const int> shape, SourceRange range, std::string_view what) {
    double count = 1;
    for (const int size : shape) {
        count *= std::max(size, 1);
    }
    if (count > limits::arrayElements) {
        fail(range, "{} has the size {}, past the limit of {} elements", what, describe(shape), limits::arrayElements);
    }
}

Value stack(const Shape& outer, std::vector<Value> items, SourceRange range, Type typeIfEmpty) {
    if (items.empty() || outer.empty()) {
        return Value::array(typeIfEmpty, outer, std::move(items));
    }
    const Type type = commonTypeOf(items, range);
    const Shape inner = items.front().shape();
    Shape shape = outer;
    shape.insert(shape.end(), inner.begin(), inner.end());
    checkArraySize(shape, range);
    std::vector<Value> elements;
    elements.reserve(elementCount(shape));
    for (const Value& item : items) {
        if (item.shape() != inner) {
            fail(range, "the elements of an array must have one size, but these are {} and {}", describe(items.front()),
                 describe(item));
        }
        for (const Value& element : item.elements()) {
            elements.push_back(converted(element, type));
        }
    }
    return Value::array(type, std::move(shape), std::move(elements));
}

Value filled(const Shape& shape, const Value& element, SourceRange range) {
    Shape whole = shape;
    whole.insert(whole.end(), element.shape().begin(), element.shape().end());
    checkArraySize(whole, range);
    std::vector<Value> elements;
    elements.reserve(elementCount(whole));
    for (std::size_t copy = elementCount(shape); copy > 0; --copy) {
        elements.insert(elements.end(), element.elements().begin(), element.elements().end());
    }
    return Value::array(element.type, std::move(whole), std::move(elements));
}

Value subarray(const Value& array, std::size_t depth, std::size_t offset) {
    if (depth == array.rank()) {
        return array.elements()[offset];
    }
    Shape inner(array.shape().begin() + static_cast<std::ptrdiff_t>(depth), array.shape().end());
    const std::size_t count = elementCount(inner);
    const auto elements = array.elements().subspan(offset * count, count);
    return Value::array(array.type, std::move(inner), {elements.begin(), elements.end()});
}

Value concatenate(std::size_t dimension, std::span<const Value> arrays, SourceRange range) {
    const Type type = commonTypeOf(arrays, range);
    Shape shape = arrays.front().shape();
    if (dimension >= shape.size()) {
        fail(range, "{} has no dimension {} to join along", describe(arrays.front()), dimension + 1);
    }
    shape[dimension] = 0;
    for (const Value& array : arrays) {
        Shape expected = shape;
        expected[dimension] = array.rank() == shape.size() ? array.shape()[dimension] : 0;
        if (array.shape() != expected) {
            fail(range, "{} and {} cannot be joined along dimension {}", describe(arrays.front()), describe(array),
                 dimension + 1);
        }
        shape[dimension] += expected[dimension];
        checkArraySize(shape, range);
    }
    std::vector<Value> elements;
    const std::size_t blocks = elementCount(std::span(shape).first(dimension));
    for (std::size_t block = 0; block < blocks; ++block) {
        for (const Value& array : arrays) {
            const std::size_t length = array.elements().size() / blocks;
            for (const Value& element : array.elements().subspan(block * length, length)) {
                elements.push_back(converted(element, type));
            }
        }
    }
    return Value::array(type, std::move(shape), std::move(elements));
}

Value promoted(const Value& value, std::size_t rank) {
    if (value.rank() >= rank) {
        return value;
    }
    Shape shape = value.shape();
    shape.resize(rank, 1);
    return Value::array(value.type, std::move(shape), {value.elements().begin(), value.elements().end()});
}

} // namespace weir::flatten
