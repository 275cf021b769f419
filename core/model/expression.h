// Expressions as they were written, with Modelica's structure. They are immutable and freely shared.
#pragma once

#include "core/base/name.h"
#include "core/base/source.h"

#include <cstdint>
#include <memory>
#include <variant>

namespace weir::model {

struct Expression;
using ExpressionPtr = std::shared_ptr<const Expression>;
using Expressions = std::vector<ExpressionPtr>;

struct IntegerLiteral {
    std::int64_t value = 0;
};

struct RealLiteral {
    double value = 0;
};

struct BooleanLiteral {
    bool value = false;
};

struct StringLiteral {
    std::string value;
};

struct ReferencePart {
    Name name;
    Expressions subscripts;
    SourceRange range; ///< Of the name alone.
};

/// `a.b[i].c`; global if written with a leading dot. `time` is a reference like any other.
struct Reference {
    std::vector<ReferencePart> parts;
    bool isGlobal = false;
};

/// `.-x` and `.+x` mean the same as `-x` and `+x`.
enum class UnaryOperator { Negate, Plus, Not };

struct Unary {
    UnaryOperator op;
    ExpressionPtr operand;
};

enum class BinaryOperator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
    ElementAdd,
    ElementSubtract,
    ElementMultiply,
    ElementDivide,
    ElementPower,
    Less,
    LessEqual,
    Greater,
    GreaterEqual,
    Equal,
    NotEqual,
    And,
    Or,
};

struct Binary {
    BinaryOperator op;
    ExpressionPtr left;
    ExpressionPtr right;
};

/// An `elseif` is another conditional in `otherwise`.
struct Conditional {
    ExpressionPtr condition;
    ExpressionPtr then;
    ExpressionPtr otherwise;
};

/// `first:last`, or `first:step:last`.
struct Range {
    ExpressionPtr first;
    ExpressionPtr step; ///< May be null.
    ExpressionPtr last;
};

/// `i in 1:n`. Without values, they follow from the arrays that `i` subscripts.
struct Iterator {
    Name name;
    ExpressionPtr values;
    SourceRange range;
};

struct NamedArgument {
    Name name;
    ExpressionPtr value;
    SourceRange range;
};

/// Also `der(x)`, `initial()` and `pure(f(x))`. With iterators it is a reduction, such as `sum(x[i] for i in 1:n)`.
struct Call {
    Reference function;
    Expressions arguments;
    std::vector<NamedArgument> namedArguments;
    std::vector<Iterator> iterators;
};

/// `function f(a = 1)`, as an argument.
struct PartialApplication {
    Reference function;
    std::vector<NamedArgument> namedArguments;
};

/// `{a, b}`, or `{f(i) for i in 1:n}` with one element.
struct ArrayConstructor {
    Expressions elements;
    std::vector<Iterator> iterators;
};

/// `[a, b; c, d]`.
struct Concatenation {
    std::vector<Expressions> rows;
};

/// `(a, , c)`, with null for what is left out. Brackets around one expression leave no trace.
struct Tuple {
    Expressions elements;
};

/// `(expression)[i]`.
struct Subscripted {
    ExpressionPtr array;
    Expressions subscripts;
};

/// `:` as a subscript or a dimension.
struct Colon {};

/// `end` within a subscript.
struct End {};

struct Expression {
    std::variant<IntegerLiteral, RealLiteral, BooleanLiteral, StringLiteral, Reference, Unary, Binary, Conditional,
                 Range, Call, PartialApplication, ArrayConstructor, Concatenation, Tuple, Subscripted, Colon, End>
        node;
    SourceRange range;

    template <typename Node>
    const Node* as() const {
        return std::get_if<Node>(&node);
    }
};

template <typename Node>
ExpressionPtr makeExpression(Node node, SourceRange range = {}) {
    return std::make_shared<const Expression>(Expression{std::move(node), range});
}

/// The expressions directly within this one, subscripts and iterator values among them. None is null.
Expressions operandsOf(const Expression& expression);

} // namespace weir::model
