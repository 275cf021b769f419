#include "core/flatten/values/value.h"

#include <algorithm>

namespace weir::flatten {

std::optional<std::size_t> TypeDetail::positionOf(Name member) const {
    const auto found = std::find(members.begin(), members.end(), member);
    return found == members.end() ? std::nullopt : std::optional<std::size_t>(found - members.begin());
}

flat::Type flatType(Type type) {
    switch (type.kind) {
    case TypeKind::Integer:
    case TypeKind::Enumeration: return flat::Type::Integer;
    case TypeKind::Clock:
    case TypeKind::Boolean: return flat::Type::Boolean;
    case TypeKind::String: return flat::Type::String;
    case TypeKind::Object: return flat::Type::Object;
    default: return flat::Type::Real;
    }
}

std::size_t elementCount(std::span<const int> shape) {
    std::size_t count = 1;
    for (const int size : shape) {
        count *= static_cast<std::size_t>(size);
    }
    return count;
}

Value Value::known(Type type, double number, Variability variability) {
    Value value;
    value.type = type;
    value.number = number;
    value.variability = variability;
    return value;
}

Value Value::symbolic(Type type, ExpressionId expression, Variability variability) {
    Value value = known(type, 0, variability);
    value.expression = expression;
    return value;
}

Value Value::array(Type type, Shape shape, std::vector<Value> elements) {
    if (shape.empty()) {
        return std::move(elements.front());
    }
    Value value;
    value.type = type;
    value.aggregate_ = std::make_shared<Aggregate>(Aggregate{std::move(shape), std::move(elements)});
    return value;
}

Value Value::vector(Type type, std::vector<Value> elements) {
    Shape shape{static_cast<int>(elements.size())};
    return array(type, std::move(shape), std::move(elements));
}

Value Value::composite(Type type, std::vector<Value> fields) {
    Value value;
    value.type = type;
    value.aggregate_ = std::make_shared<Aggregate>(Aggregate{{}, std::move(fields)});
    return value;
}

const Shape& Value::shape() const {
    static const Shape scalar;
    return aggregate_ ? aggregate_->shape : scalar;
}

std::span<const Value> Value::parts() const {
    return aggregate_ ? std::span<const Value>(aggregate_->parts) : std::span<const Value>();
}

std::span<Value> Value::changeParts() {
    if (aggregate_.use_count() > 1) {
        aggregate_ = std::make_shared<Aggregate>(*aggregate_);
    }
    return aggregate_->parts;
}

Value Value::withParts(std::vector<Value> parts) const {
    if (!isArray()) {
        return composite(type, std::move(parts));
    }
    const Type elementType = parts.empty() ? type : parts.front().type;
    return array(elementType, shape(), std::move(parts));
}

Value mapLeaves(const Value& value, const std::function<Value(const Value&)>& change) {
    if (value.isLeaf()) {
        return change(value);
    }
    std::vector<Value> parts;
    parts.reserve(value.parts().size());
    for (const Value& part : value.parts()) {
        parts.push_back(mapLeaves(part, change));
    }
    return value.withParts(std::move(parts));
}

bool isKnown(const Value& value) {
    const auto parts = value.parts();
    return !value.expression && std::all_of(parts.begin(), parts.end(), isKnown);
}

Variability variabilityOf(const Value& value) {
    Variability highest = Variability::Constant;
    forEachLeaf(value, [&](const Value& leaf) { highest = std::max(highest, leaf.variability); });
    return highest;
}

Value withVariability(const Value& value, Variability variability) {
    return mapLeaves(value, [variability](Value leaf) {
        leaf.variability = variability;
        return leaf;
    });
}

Value atLeast(const Value& value, Variability variability) {
    if (variability == Variability::Constant) {
        return value;
    }
    return mapLeaves(value, [variability](Value leaf) {
        leaf.variability = std::max(leaf.variability, variability);
        return leaf;
    });
}

std::string describe(Type type) {
    switch (type.kind) {
    case TypeKind::Integer: return "Integer";
    case TypeKind::Boolean: return "Boolean";
    case TypeKind::String: return "String";
    case TypeKind::Function: return "function";
    default: return type.detail != nullptr ? type.detail->name.text() : "Real";
    }
}

std::string describe(std::span<const int> shape) {
    std::string text;
    for (const int size : shape) {
        text += (text.empty() ? "" : ", ") + std::to_string(size);
    }
    return "[" + text + "]";
}

std::string describe(const Value& value) {
    return describe(value.type) + (value.isArray() ? describe(value.shape()) : "");
}

} // namespace weir::flatten
