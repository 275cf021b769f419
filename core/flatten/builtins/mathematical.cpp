// The elementary functions, and rounding (Modelica 3.6, sections 3.7.1 to 3.7.3).

#include "core/flatten/builtins/builtin.h"
#include "core/flatten/expressions/operators.h"
#include "core/flatten/values/conversion.h"

#include <array>

namespace weir::flatten {
namespace {

constexpr std::array<std::pair<std::string_view, Op>, 14> elementary{{
    {"sqrt", Op::Sqrt},
    {"sin", Op::Sin},
    {"cos", Op::Cos},
    {"tan", Op::Tan},
    {"asin", Op::Asin},
    {"acos", Op::Acos},
    {"atan", Op::Atan},
    {"atan2", Op::Atan2},
    {"sinh", Op::Sinh},
    {"cosh", Op::Cosh},
    {"tanh", Op::Tanh},
    {"exp", Op::Exp},
    {"log", Op::Log},
    {"log10", Op::Log10},
}};

Value ofOne(const BuiltinCall& call, const std::function<Value(const Value&)>& scalar) {
    return call.vectorised(call.values({"x"}), [&](std::span<const Value> x) { return scalar(call.numeric(x[0])); });
}

Value ofTwo(const BuiltinCall& call, const std::function<Value(const Value&, const Value&, Type)>& scalar) {
    return call.vectorised(call.values({"x", "y"}), [&](std::span<const Value> x) {
        return scalar(x[0], x[1], *commonType(call.numeric(x[0]).type, call.numeric(x[1]).type));
    });
}

Value elementaryFunction(const BuiltinCall& call) {
    const Op op = *mathematicalOperation(call.name().text());
    if (op == Op::Atan2) {
        return ofTwo(call,
                     [&](const Value& y, const Value& x, Type) { return call.algebra().apply(op, realType, y, x); });
    }
    return ofOne(call, [&](const Value& x) { return call.algebra().apply(op, realType, x); });
}

Value rounded(const BuiltinCall& call, Op op, Type type, const Value& x) {
    return withEvents(call, call.algebra().apply(op, type, x));
}

Value quotient(const BuiltinCall& call, Op rounding, const Value& x, const Value& y, Type type) {
    return rounded(call, rounding, type, call.algebra().apply(Op::Divide, realType, x, y));
}

template <Op Rounding>
Value remainder(const BuiltinCall& call) {
    return ofTwo(call, [&](const Value& x, const Value& y, Type type) {
        const Value whole = call.algebra().apply(Op::Multiply, type, quotient(call, Rounding, x, y, type), y);
        return call.algebra().apply(Op::Subtract, type, x, whole);
    });
}

Value semiLinear(const BuiltinCall& call) {
    return call.vectorised(call.values({"x", "positiveSlope", "negativeSlope"}), [&](std::span<const Value> x) {
        Algebra& algebra = call.algebra();
        const Value isPositive = algebra.apply(Op::GreaterEqual, booleanType, call.numeric(x[0]), Value::real(0));
        const Value slope = algebra.choose(isPositive, converted(call.numeric(x[1]), realType),
                                           converted(call.numeric(x[2]), realType));
        return algebra.apply(Op::Multiply, realType, x[0], slope);
    });
}

} // namespace

std::optional<Op> mathematicalOperation(std::string_view name) {
    for (const auto& [spelt, op] : elementary) {
        if (spelt == name) {
            return op;
        }
    }
    return std::nullopt;
}

void addMathematicalBuiltins(BuiltinTable& table) {
    for (const auto& [name, op] : elementary) {
        table[name] = elementaryFunction;
    }
    table["abs"] = [](const BuiltinCall& call) {
        return ofOne(call, [&](const Value& x) { return call.algebra().apply(Op::Abs, x.type, x); });
    };
    table["sign"] = [](const BuiltinCall& call) {
        return ofOne(call, [&](const Value& x) { return call.algebra().apply(Op::Sign, integerType, x); });
    };
    table["floor"] = [](const BuiltinCall& call) {
        return ofOne(call, [&](const Value& x) { return rounded(call, Op::Floor, realType, x); });
    };
    table["ceil"] = [](const BuiltinCall& call) {
        return ofOne(call, [&](const Value& x) { return rounded(call, Op::Ceil, realType, x); });
    };
    table["integer"] = [](const BuiltinCall& call) {
        return ofOne(call, [&](const Value& x) { return rounded(call, Op::Floor, integerType, x); });
    };
    table["div"] = [](const BuiltinCall& call) {
        return ofTwo(
            call, [&](const Value& x, const Value& y, Type type) { return quotient(call, Op::Truncate, x, y, type); });
    };
    table["mod"] = remainder<Op::Floor>;
    table["rem"] = remainder<Op::Truncate>;
    table["semiLinear"] = semiLinear;
}

} // namespace weir::flatten
