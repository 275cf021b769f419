// Random flat expressions for property tests.
#pragma once

#include "core/flat/expression.h"

#include <rapidcheck.h>

#include <array>

namespace weir::test {

/// A Real expression over the leaves, in which subexpressions are shared. Call it within a property.
/// With `isSmooth` it has no choices and no kinks, and stays in every function's domain.
inline flat::ExpressionId randomExpression(flat::ExpressionPool& pool, std::vector<flat::ExpressionId> parts,
                                           bool isSmooth) {
    using flat::Op;
    constexpr std::array binary{Op::Add, Op::Subtract, Op::Multiply};
    constexpr std::array everywhere{Op::Negate, Op::Sin, Op::Cos, Op::Atan, Op::Tanh};
    constexpr std::array positive{Op::Sqrt, Op::Log, Op::Log10};
    constexpr std::array growing{Op::Sinh, Op::Cosh, Op::Exp};
    constexpr std::array small{Op::Asin, Op::Acos, Op::Tan};
    constexpr std::array positivePairs{Op::Divide, Op::Power, Op::Atan2};
    constexpr std::array relations{Op::Less, Op::LessEqual, Op::Greater, Op::GreaterEqual};
    const auto below = [](std::size_t count) { return *rc::gen::resize(100, rc::gen::inRange<std::size_t>(0, count)); };
    const auto any = [&](const auto& items) { return items[below(items.size())]; };
    const auto around = [&](double centre) {
        const flat::ExpressionId wave = pool.make(Op::Multiply, {pool.number(0.5), pool.make(Op::Sin, {any(parts)})});
        return isSmooth ? pool.make(Op::Add, {pool.number(centre), wave}) : any(parts);
    };
    const auto relation = [&] { return pool.make(any(relations), {any(parts), any(parts)}); };
    const auto next = [&] {
        switch (below(isSmooth ? 6 : 10)) {
        case 0: return pool.make(any(everywhere), {any(parts)});
        case 1: return pool.make(any(positive), {around(1)});
        case 2: return pool.make(any(small), {around(0)});
        case 3: return pool.make(any(positivePairs), {around(1), around(2)});
        case 4: return pool.make(any(growing), {pool.make(Op::Atan, {any(parts)})});
        case 5: return pool.make(any(binary), {any(parts), any(parts)});
        case 6: return pool.make(Op::If, {relation(), any(parts), any(parts)});
        case 7:
            return pool.make(Op::If, {pool.make(any(std::array{Op::And, Op::Or}), {relation(), relation()}), any(parts),
                                      any(parts)});
        case 8: return pool.make(any(std::array{Op::Min, Op::Max}), {any(parts), pool.make(Op::Abs, {any(parts)})});
        default: return pool.make(Op::Select, {pool.make(Op::Ceil, {any(parts)}), any(parts), any(parts), any(parts)});
        }
    };
    for (std::size_t count = 1 + below(14); count > 0; --count) {
        parts.push_back(next());
    }
    return pool.make(Op::Add, {parts.back(), any(parts)});
}

} // namespace weir::test
