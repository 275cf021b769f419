// Measuring, building and reshaping arrays (Modelica 3.6, section 10.3).

#include "core/flatten/builtins/builtin.h"
#include "core/flatten/classes/members.h"
#include "core/flatten/expressions/operators.h"
#include "core/flatten/expressions/references.h"
#include "core/flatten/values/conversion.h"

#include <algorithm>

namespace weir::flatten {
namespace {

using model::BinaryOperator;

/// The member of the model that an argument names in whole. Its size can be told without its value.
Member* wholeArray(const BuiltinCall& call, const model::Expression& argument) {
    const auto* reference = argument.as<model::Reference>();
    if (reference == nullptr || !reference->parts.back().subscripts.empty()) {
        return nullptr;
    }
    return memberNamed(call.translation, call.environment, *reference);
}

Value size(const BuiltinCall& call) {
    const auto arguments = call.arguments({"A", "i"}, 1);
    Member* member = wholeArray(call, *arguments[0]);
    const Shape shape = member != nullptr ? Shape() : call.valueOf(arguments[0]).shape();
    const std::size_t rank = member != nullptr ? member->dimensions.size() : shape.size();
    const auto sizeAt = [&](std::size_t position) {
        return Value::integer(member != nullptr ? dimensionOf(call.translation, *member, position).size
                                                : shape[position]);
    };
    if (arguments[1] == nullptr) {
        std::vector<Value> sizes;
        sizes.reserve(rank);
        for (std::size_t position = 0; position < rank; ++position) {
            sizes.push_back(sizeAt(position));
        }
        return Value::vector(integerType, std::move(sizes));
    }
    const int dimension = call.constantInteger(call.valueOf(arguments[1]), "the dimension");
    if (dimension < 1 || static_cast<std::size_t>(dimension) > rank) {
        fail(call.range, "the array has {} dimensions, so it has no dimension {}", rank, dimension);
    }
    return sizeAt(static_cast<std::size_t>(dimension) - 1);
}

Value rankOf(const BuiltinCall& call) {
    const model::Expression* argument = call.arguments({"A"}, 1)[0];
    const Member* member = wholeArray(call, *argument);
    return Value::integer(
        static_cast<double>(member != nullptr ? member->dimensions.size() : call.valueOf(argument).rank()));
}

Shape shapeFrom(const BuiltinCall& call, std::span<const Value> sizes) {
    Shape shape;
    for (const Value& each : sizes) {
        shape.push_back(call.constantInteger(each, "a size"));
        if (shape.back() < 0) {
            fail(call.range, "a size cannot be negative, but this is {}", shape.back());
        }
    }
    checkArraySize(shape, call.range);
    return shape;
}

Value matrixOf(const BuiltinCall& call, Type type, int rows, int columns,
               const std::function<Value(std::size_t, std::size_t)>& element) {
    checkArraySize(Shape{rows, columns}, call.range);
    std::vector<Value> elements;
    for (std::size_t row = 0; row < static_cast<std::size_t>(rows); ++row) {
        for (std::size_t column = 0; column < static_cast<std::size_t>(columns); ++column) {
            elements.push_back(element(row, column));
        }
    }
    return stack({rows, columns}, std::move(elements), call.range, type);
}

/// Fails unless it is a vector, and of this length if one is given.
int lengthOf(const BuiltinCall& call, const Value& vector, std::optional<int> length = std::nullopt) {
    if (vector.rank() != 1 || vector.shape()[0] != length.value_or(vector.shape()[0])) {
        fail(call.range, "{} takes a vector{}, but is given {}", call.name(),
             length ? fmt::format(" of {}", *length) : "", describe(vector));
    }
    return vector.shape()[0];
}

Value diagonalOf(const BuiltinCall& call, const Value& vector) {
    const int length = lengthOf(call, call.numeric(vector));
    return matrixOf(call, vector.type, length, length, [&](std::size_t row, std::size_t column) {
        return row == column ? vector.parts()[row] : Value::known(vector.type, 0);
    });
}

Value linspace(const BuiltinCall& call) {
    const auto x = call.values({"x1", "x2", "n"});
    const int count = shapeFrom(call, std::span(x).last(1)).front();
    if (count < 2 || call.numeric(x[0]).isArray() || call.numeric(x[1]).isArray()) {
        fail(call.range, "linspace takes two numbers and a count of at least 2");
    }
    Algebra& algebra = call.algebra();
    const Value width = algebra.apply(Op::Subtract, realType, x[1], x[0]);
    std::vector<Value> points;
    for (int index = 0; index < count; ++index) {
        const Value scaled = algebra.apply(Op::Multiply, realType, width, Value::real(index));
        points.push_back(algebra.apply(Op::Add, realType, x[0],
                                       algebra.apply(Op::Divide, realType, scaled, Value::real(count - 1))));
    }
    return Value::vector(realType, std::move(points));
}

Value reshaped(const BuiltinCall& call, const Value& array, Shape shape) {
    if (elementCount(shape) != array.elements().size()) {
        fail(call.range, "{} cannot be made a {}", describe(array), call.name());
    }
    return Value::array(array.type, std::move(shape), {array.elements().begin(), array.elements().end()});
}

Value toVector(const BuiltinCall& call) {
    const Value array = call.values({"A"})[0];
    const Shape& shape = array.shape();
    const bool isLine = std::count_if(shape.begin(), shape.end(), [](int each) { return each > 1; }) <= 1;
    return reshaped(call, array, {isLine ? static_cast<int>(array.elements().size()) : 0});
}

Value toMatrix(const BuiltinCall& call) {
    const Value array = promoted(call.values({"A"})[0], 2);
    return reshaped(call, array, {array.shape()[0], array.shape()[1]});
}

Value transpose(const BuiltinCall& call) {
    const Value array = call.values({"A"})[0];
    if (array.rank() < 2) {
        fail(call.range, "transpose takes a matrix, but is given {}", describe(array));
    }
    const auto columns = static_cast<std::size_t>(array.shape()[1]);
    return matrixOf(call, array.type, array.shape()[1], array.shape()[0],
                    [&](std::size_t row, std::size_t column) { return subarray(array, 2, column * columns + row); });
}

Value outerProduct(const BuiltinCall& call) {
    const auto x = call.values({"x", "y"});
    return matrixOf(call, x[0].type, lengthOf(call, x[0]), lengthOf(call, x[1]),
                    [&](std::size_t row, std::size_t column) {
                        return applyBinary(call, BinaryOperator::Multiply, x[0].parts()[row], x[1].parts()[column]);
                    });
}

Value symmetric(const BuiltinCall& call) {
    const Value matrix = call.values({"A"})[0];
    if (matrix.rank() != 2 || matrix.shape()[0] != matrix.shape()[1]) {
        fail(call.range, "symmetric takes a square matrix, but is given {}", describe(matrix));
    }
    const int size = matrix.shape()[0];
    return matrixOf(call, matrix.type, size, size, [&](std::size_t row, std::size_t column) {
        return matrix.parts()[std::min(row, column) * static_cast<std::size_t>(size) + std::max(row, column)];
    });
}

Value skewOf(const BuiltinCall& call, const Value& x) {
    lengthOf(call, call.numeric(x), 3);
    return matrixOf(call, x.type, 3, 3, [&](std::size_t row, std::size_t column) {
        if (row == column) {
            return Value::known(x.type, 0);
        }
        const Value& element = x.parts()[3 - row - column];
        return (row + 1) % 3 == column ? call.algebra().apply(Op::Negate, x.type, element) : element;
    });
}

Value cross(const BuiltinCall& call) {
    const auto x = call.values({"x", "y"});
    lengthOf(call, x[0], 3);
    lengthOf(call, x[1], 3);
    const auto product = [&](std::size_t i, std::size_t j) {
        return applyBinary(call, BinaryOperator::Multiply, x[0].parts()[i % 3], x[1].parts()[j % 3]);
    };
    std::vector<Value> elements;
    elements.reserve(3);
    for (std::size_t index = 0; index < 3; ++index) {
        elements.push_back(
            applyBinary(call, BinaryOperator::Subtract, product(index + 1, index + 2), product(index + 2, index + 1)));
    }
    return stack({3}, std::move(elements), call.range);
}

Value cat(const BuiltinCall& call) {
    const auto arguments = call.positional(2);
    const int dimension = call.constantInteger(arguments[0], "the dimension");
    if (dimension < 1) {
        fail(call.range, "the dimensions of an array count from 1");
    }
    return concatenate(static_cast<std::size_t>(dimension) - 1, std::span(arguments).subspan(1), call.range);
}

Value promote(const BuiltinCall& call) {
    constexpr int highestRank = 100;
    const auto x = call.values({"A", "n"});
    const int rank = call.constantInteger(x[1], "the number of dimensions");
    if (rank < static_cast<int>(x[0].rank()) || rank > highestRank) {
        fail(call.range, "{} cannot be promoted to {} dimensions", describe(x[0]), rank);
    }
    return promoted(x[0], static_cast<std::size_t>(rank));
}

} // namespace

void addArrayBuiltins(BuiltinTable& table) {
    table["size"] = size;
    table["ndims"] = rankOf;
    table["zeros"] = [](const BuiltinCall& call) {
        return filled(shapeFrom(call, call.positional(1)), Value::integer(0), call.range);
    };
    table["ones"] = [](const BuiltinCall& call) {
        return filled(shapeFrom(call, call.positional(1)), Value::integer(1), call.range);
    };
    table["fill"] = [](const BuiltinCall& call) {
        const auto arguments = call.positional(2);
        return filled(shapeFrom(call, std::span(arguments).subspan(1)), arguments[0], call.range);
    };
    table["identity"] = [](const BuiltinCall& call) {
        return diagonalOf(call, filled(shapeFrom(call, call.values({"n"})), Value::integer(1), call.range));
    };
    table["diagonal"] = [](const BuiltinCall& call) { return diagonalOf(call, call.values({"v"})[0]); };
    table["linspace"] = linspace;
    table["scalar"] = [](const BuiltinCall& call) { return reshaped(call, call.values({"A"})[0], {}); };
    table["vector"] = toVector;
    table["matrix"] = toMatrix;
    table["transpose"] = transpose;
    table["outerProduct"] = outerProduct;
    table["symmetric"] = symmetric;
    table["skew"] = [](const BuiltinCall& call) { return skewOf(call, call.values({"x"})[0]); };
    table["cross"] = cross;
    table["cat"] = cat;
    table["promote"] = promote;
}

} // namespace weir::flatten
