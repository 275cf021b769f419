// What an expression comes to during flattening: a scalar, an array or a record, whose leaves are each either a known
// number or a flat expression. Constant evaluation and symbolic expansion are therefore one and the same walk.
#pragma once

#include "core/base/name.h"
#include "core/flat/model.h"

#include <functional>

namespace weir::flatten {

using flat::ExpressionId;
using flat::Variability;

struct ClassNode;

enum class TypeKind : std::uint8_t {
    Real,
    Integer,
    Boolean,
    String,
    Enumeration,
    Object,
    Clock,
    Record,
    Function,
    Any, ///< Of an empty array whose element type cannot be told.
};

struct TypeDetail {
    Name name;
    NamePath members; ///< The literals of an enumeration, the fields of a record, the bound inputs of a function.
    ClassNode* definition = nullptr;

    std::optional<std::size_t> positionOf(Name member) const;
};

struct Type {
    TypeKind kind = TypeKind::Any;
    const TypeDetail* detail = nullptr;

    bool is(TypeKind other) const { return kind == other; }
    bool isNumeric() const { return is(TypeKind::Real) || is(TypeKind::Integer) || is(TypeKind::Any); }
    bool operator==(const Type&) const = default;
};

constexpr Type realType{TypeKind::Real};
constexpr Type integerType{TypeKind::Integer};
constexpr Type booleanType{TypeKind::Boolean};
constexpr Type stringType{TypeKind::String};

flat::Type flatType(Type type);

using Shape = std::vector<int>;

std::size_t elementCount(std::span<const int> shape);

/// Cheap to copy: the parts of an aggregate are shared until one copy changes them.
class Value {
public:
    static Value known(Type type, double number, Variability variability = Variability::Constant);
    static Value integer(double number) { return known(integerType, number); }
    static Value real(double number) { return known(realType, number); }
    static Value boolean(bool truth) { return known(booleanType, truth ? 1 : 0); }
    static Value symbolic(Type type, ExpressionId expression, Variability variability);
    /// The elements are leaves or records, last index fastest. With an empty shape it is the one element.
    static Value array(Type type, Shape shape, std::vector<Value> elements);
    static Value vector(Type type, std::vector<Value> elements);
    /// A record with its fields, or a function with its bound inputs.
    static Value composite(Type type, std::vector<Value> fields);

    bool isLeaf() const { return !aggregate_; }
    bool isArray() const { return aggregate_ && !aggregate_->shape.empty(); }
    bool isKnownLeaf() const { return isLeaf() && !expression; }
    const Shape& shape() const;
    std::size_t rank() const { return shape().size(); }
    /// Of an array its elements; of anything else, itself alone.
    std::span<const Value> elements() const { return isArray() ? parts() : std::span(this, 1); }
    /// The elements or the fields; none for a leaf.
    std::span<const Value> parts() const;
    std::span<Value> changeParts();
    /// The same kind of aggregate with other parts.
    Value withParts(std::vector<Value> parts) const;
    bool sharesPartsWith(const Value& other) const { return aggregate_ && aggregate_ == other.aggregate_; }

    Type type; ///< Of an array, that of its elements.
    // The rest is meaningful for a leaf only.
    double number = 0;
    ExpressionId expression; ///< Absent if the number is known.
    Variability variability = Variability::Constant;

private:
    struct Aggregate {
        Shape shape;
        std::vector<Value> parts;
    };
    std::shared_ptr<Aggregate> aggregate_;
};

template <typename Visit>
void forEachLeaf(const Value& value, const Visit& visit) {
    if (value.isLeaf()) {
        visit(value);
    }
    for (const Value& part : value.parts()) {
        forEachLeaf(part, visit);
    }
}

/// A value of the same structure. An array takes the type of its new elements.
Value mapLeaves(const Value& value, const std::function<Value(const Value&)>& change);

bool isKnown(const Value& value);
/// The highest among its leaves.
Variability variabilityOf(const Value& value);
Value withVariability(const Value& value, Variability variability);
Value atLeast(const Value& value, Variability variability);

std::string describe(Type type);
/// `[2, 3]`.
std::string describe(std::span<const int> shape);
/// Its type and shape, such as `Real[3]`.
std::string describe(const Value& value);

} // namespace weir::flatten
