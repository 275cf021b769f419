#include "core/flatten/expressions/subscripts.h"

#include "core/flatten/expressions/constants.h"
#include "core/flatten/expressions/evaluate.h"
#include "core/flatten/values/conversion.h"

#include <algorithm>

namespace weir::flatten {
namespace {

Value wholeDimension(int size) {
    std::vector<Value> indices;
    indices.reserve(static_cast<std::size_t>(size));
    for (int index = 1; index <= size; ++index) {
        indices.push_back(Value::integer(index));
    }
    return Value::vector(integerType, std::move(indices));
}

bool isInside(const Value& index, int size) {
    return index.isKnownLeaf() && index.number >= 1 && index.number <= size;
}

Value evaluateSubscript(const Site& site, const model::Expression& written, int size, const Dimension* dimension) {
    const Type* indexType = dimension != nullptr ? &dimension->indexType : nullptr;
    const int shift = dimension != nullptr ? dimension->firstSubscript - 1 : 0;
    const Type endType = indexType != nullptr ? *indexType : integerType;
    const Value end = Value::known(endType, endType.is(TypeKind::Boolean) ? 1 : size + shift);
    Environment inner = site.environment;
    inner.end = &end;
    Value index = foldParameters(site.translation, evaluate(site.translation, inner, written));
    const bool isOrdinal = index.type.is(TypeKind::Integer) || index.type.is(TypeKind::Boolean) ||
                           index.type.is(TypeKind::Enumeration) || index.type.is(TypeKind::Any);
    if (index.rank() > 1 || !isOrdinal || (indexType != nullptr && !converts(index.type, *indexType))) {
        fail(written.range, "this subscript must be {} or a vector of those, but it is {}", describe(endType),
             describe(index));
    }
    if (index.type.is(TypeKind::Boolean)) {
        index = mapLeaves(index, [&](const Value& leaf) {
            return site.algebra().choose(leaf, Value::integer(2), Value::integer(1));
        });
    }
    if (shift != 0) {
        index = mapLeaves(index, [&](const Value& leaf) {
            return site.algebra().apply(Op::Subtract, integerType, leaf, Value::integer(shift));
        });
    }
    for (const Value& leaf : index.elements()) {
        if (leaf.isKnownLeaf() && !isInside(leaf, size) && !site.environment.isGuarded) {
            if (shift != 0) {
                fail(written.range, "the subscript {} is outside the array, which runs from {} to {}",
                     leaf.number + shift, 1 + shift, size + shift);
            }
            fail(written.range, "the subscript {} is outside the array, whose size is {}", leaf.number, size);
        }
    }
    return index;
}

/// Picks by one scalar subscript for each dimension.
class Picker {
public:
    Picker(const Site& site, const Shape& shape, const std::function<Value(std::size_t)>& element, Type type)
        : algebra_(site.algebra()), site_(site), shape_(shape), element_(element), type_(type) {}

    Value pick(std::span<const Value> indices) const {
        std::vector<std::size_t> offsets{0};
        std::optional<Value> chooser;
        for (std::size_t position = 0; position < indices.size(); ++position) {
            const auto size = static_cast<std::size_t>(shape_[position]);
            if (isInside(indices[position], shape_[position])) {
                for (std::size_t& offset : offsets) {
                    offset = offset * size + static_cast<std::size_t>(indices[position].number) - 1;
                }
                continue;
            }
            chooser = chooser ? combine(*chooser, indices[position], shape_[position]) : indices[position];
            std::vector<std::size_t> widened;
            for (const std::size_t offset : offsets) {
                for (std::size_t index = 0; index < size; ++index) {
                    widened.push_back(offset * size + index);
                }
            }
            offsets = std::move(widened);
        }
        return chooser ? select(*chooser, offsets) : element_(offsets.front());
    }

private:
    /// One index over two dimensions. The inner goes through a Select of its own, which checks its bounds.
    Value combine(const Value& outer, const Value& inner, int size) const {
        const Value checked = size > 0 ? algebra_.select(inner, wholeDimension(size).parts()) : inner;
        const Value before = algebra_.apply(Op::Subtract, integerType, outer, Value::integer(1));
        return algebra_.apply(Op::Add, integerType,
                              algebra_.apply(Op::Multiply, integerType, before, Value::integer(size)), checked);
    }

    Value select(const Value& chooser, std::span<const std::size_t> offsets) const {
        if (offsets.empty()) {
            if (type_.is(TypeKind::Record)) {
                fail(site_.range, "this array is empty, so it has no element to pick");
            }
            const Value none = Value::known(type_.is(TypeKind::Any) ? realType : type_, 0);
            return algebra_.select(Value::known(integerType, 0, chooser.variability), std::span(&none, 1));
        }
        std::vector<Value> choices;
        for (const std::size_t offset : offsets) {
            const Value choice = element_(offset);
            auto fitting = choices.empty() ? choice : conformed(choice, choices.front());
            if (!fitting) {
                lack(site_.range,
                     "a subscript that changes during the run cannot pick among elements of different sizes");
            }
            choices.push_back(std::move(*fitting));
        }
        return algebra_.select(chooser, choices);
    }

    Algebra& algebra_;
    const Site& site_;
    const Shape& shape_;
    const std::function<Value(std::size_t)>& element_;
    Type type_;
};

} // namespace

Subscripts evaluateSubscripts(const Site& site, const model::Expressions& written, const Shape& shape,
                              std::span<const Dimension> dimensions) {
    if (written.size() > shape.size()) {
        if (shape.empty()) {
            fail(site.range, "this is not an array, so it takes no subscript");
        }
        fail(site.range, "an array of size {} cannot take {} subscripts", describe(shape), written.size());
    }
    Subscripts subscripts;
    subscripts.reserve(shape.size());
    for (std::size_t position = 0; position < shape.size(); ++position) {
        if (position >= written.size() || written[position]->as<model::Colon>() != nullptr) {
            subscripts.push_back(wholeDimension(shape[position]));
        } else {
            subscripts.push_back(evaluateSubscript(site, *written[position], shape[position],
                                                   dimensions.empty() ? nullptr : &dimensions[position]));
        }
    }
    return subscripts;
}

Value gather(const Site& site, const Shape& shape, const Subscripts& subscripts,
             const std::function<Value(std::size_t)>& element, Type typeIfEmpty) {
    Shape picked;
    std::size_t offset = 0;
    bool isOneKnownElement = true;
    for (std::size_t position = 0; position < shape.size(); ++position) {
        const Value& subscript = subscripts[position];
        if (subscript.isArray()) {
            picked.push_back(subscript.shape().front());
        }
        isOneKnownElement = isOneKnownElement && isInside(subscript, shape[position]);
        if (isOneKnownElement) {
            offset =
                offset * static_cast<std::size_t>(shape[position]) + static_cast<std::size_t>(subscript.number) - 1;
        }
    }
    if (isOneKnownElement) {
        return element(offset);
    }

    checkArraySize(picked, site.range);
    const Picker picker(site, shape, element, typeIfEmpty);
    std::vector<Value> items;
    std::vector<Value> indices(shape.size());
    for (std::size_t item = 0, count = elementCount(picked); item < count; ++item) {
        std::size_t rest = item;
        for (std::size_t position = shape.size(); position-- > 0;) {
            const auto choices = subscripts[position].elements();
            indices[position] = choices[rest % choices.size()];
            rest /= choices.size();
        }
        items.push_back(picker.pick(indices));
    }
    return stack(picked, std::move(items), site.range, typeIfEmpty);
}

Value subscripted(const Site& site, const Value& array, const Subscripts& subscripts) {
    return gather(
        site, array.shape(), subscripts, [&](std::size_t offset) { return array.elements()[offset]; }, array.type);
}

Value offsetsOf(const Site& site, const Shape& shape, const Subscripts& subscripts) {
    return gather(
        site, shape, subscripts, [](std::size_t offset) { return Value::integer(static_cast<double>(offset)); },
        integerType);
}

} // namespace weir::flatten
