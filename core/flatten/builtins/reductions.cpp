// sum, product, min, max and array, on an array or over iterators (Modelica 3.6, section 10.3.4).

#include "core/flatten/builtins/builtin.h"
#include "core/flatten/expressions/iteration.h"
#include "core/flatten/expressions/operators.h"
#include "core/flatten/values/conversion.h"

#include <limits>

namespace weir::flatten {
namespace {

struct Terms {
    std::vector<Value> values;
    Value none; ///< An array without elements, which tells the type and shape that a term would have.
};

Value overIterators(const BuiltinCall& call, std::span<const model::Iterator> iterators,
                    const Environment& environment) {
    if (call.call.arguments.size() != 1) {
        fail(call.range, "{} takes one expression before 'for'", call.name());
    }
    return comprehension(call.translation, environment, *call.call.arguments.front(), iterators);
}

/// The iterators need not span a box: a later one may depend on an earlier, and a term may be an array.
void addTerms(const BuiltinCall& call, const Environment& environment, std::span<const model::Iterator> iterators,
              Terms& terms) {
    if (iterators.size() == 1) {
        const Value array = overIterators(call, iterators, environment);
        for (std::size_t offset = 0; offset < static_cast<std::size_t>(array.shape().front()); ++offset) {
            terms.values.push_back(subarray(array, 1, offset));
        }
        terms.none = array;
        return;
    }
    forEachIteration(
        call.translation, environment, iterators.first(1), [&] { return call.call.arguments; },
        [&](const Environment& inner) { addTerms(call, inner, iterators.subspan(1), terms); });
}

Terms termsOf(const BuiltinCall& call) {
    Terms terms{{}, Value::array({}, {0}, {})};
    if (!call.call.iterators.empty()) {
        addTerms(call, call.environment, call.call.iterators, terms);
        return terms;
    }
    const Value array = call.values({"A"})[0];
    if (!array.isArray()) {
        fail(call.range, "{} takes an array, but is given {}", call.name(), describe(array));
    }
    return {{array.parts().begin(), array.parts().end()}, Value::array(array.type, {0}, {})};
}

Value sum(const BuiltinCall& call) {
    const Terms terms = termsOf(call);
    if (!terms.none.type.is(TypeKind::Record)) {
        call.numeric(terms.none);
    }
    const Value total = sumOf(call, terms.values, terms.none.type);
    return terms.values.empty()
               ? filled(Shape(terms.none.shape().begin() + 1, terms.none.shape().end()), total, call.range)
               : total;
}

Value product(const BuiltinCall& call) {
    const Terms terms = termsOf(call);
    if (terms.values.empty()) {
        return Value::known(terms.none.type.is(TypeKind::Real) ? realType : integerType, 1);
    }
    if (terms.values.front().isArray()) {
        fail(call.range, "product takes scalars, but is given {}", describe(terms.values.front()));
    }
    return reduce(terms.values, [&](const Value& a, const Value& b) {
        return applyBinary(call, model::BinaryOperator::Multiply, a, b);
    });
}

/// The value that no other of the type lies beyond.
Value extremeOf(Type type, bool isHighest) {
    switch (type.kind) {
    case TypeKind::Boolean: return Value::boolean(isHighest);
    case TypeKind::Enumeration:
        return Value::known(type, isHighest ? static_cast<double>(type.detail->members.size()) : 1);
    case TypeKind::Integer: return Value::integer((isHighest ? 1 : -1) * std::numeric_limits<int>::max());
    default: return Value::real((isHighest ? 1 : -1) * std::numeric_limits<double>::max());
    }
}

template <Op Extremum>
Value extremum(const BuiltinCall& call) {
    const Terms terms = call.call.arguments.size() == 2 ? Terms{call.values({"x", "y"}), {}} : termsOf(call);
    if (terms.values.empty()) {
        return extremeOf(terms.none.type, Extremum == Op::Min);
    }
    return reduce(terms.values, [&](const Value& a, const Value& b) {
        const auto type = commonType(a.type, b.type);
        if (!type || !a.isLeaf() || !b.isLeaf() || type->is(TypeKind::String)) {
            fail(call.range, "{} cannot compare {} and {}", call.name(), describe(a), describe(b));
        }
        return call.algebra().apply(Extremum, *type, a, b);
    });
}

Value array(const BuiltinCall& call) {
    if (!call.call.iterators.empty()) {
        return overIterators(call, call.call.iterators, call.environment);
    }
    return stack({static_cast<int>(call.call.arguments.size())}, call.positional(1), call.range);
}

} // namespace

void addReductionBuiltins(BuiltinTable& table) {
    table["sum"] = sum;
    table["product"] = product;
    table["min"] = extremum<Op::Min>;
    table["max"] = extremum<Op::Max>;
    table["array"] = array;
}

} // namespace weir::flatten
