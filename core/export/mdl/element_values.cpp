#include "core/export/mdl/element_values.h"

#include "core/lowering/chart/construction.h"
#include "core/model/expression_text.h"

#include <algorithm>

namespace weir::exports {
namespace {

using namespace model;
namespace build = lowering::chart;

std::size_t rankOf(const Expression& value) {
    const auto* array = value.as<ArrayConstructor>();
    return array != nullptr ? 1 + rankOf(*array->elements.front()) : 0;
}

/// It goes inside arrays, since a `cond` gives only numbers.
ExpressionPtr either(const ExpressionPtr& condition, const ExpressionPtr& then, const ExpressionPtr& otherwise) {
    const auto* array = then->as<ArrayConstructor>();
    if (array == nullptr) {
        return textOf(*then) == textOf(*otherwise) ? then : build::choice(condition, then, otherwise);
    }
    ArrayConstructor merged;
    for (std::size_t at = 0; at < array->elements.size(); ++at) {
        merged.elements.push_back(
            either(condition, array->elements[at], otherwise->as<ArrayConstructor>()->elements.at(at)));
    }
    return makeExpression(std::move(merged));
}

/// Halves the values at each `cond`. The first of them is `offset` beyond the lower bound.
ExpressionPtr pick(std::span<const ExpressionPtr> values, const IndexRange& range, std::int64_t offset) {
    const auto half = static_cast<std::int64_t>(values.size() / 2);
    if (half == 0) {
        return values.front();
    }
    const std::optional<double> lower = literalNumber(*range.lower);
    const ExpressionPtr border = lower ? build::integer(static_cast<std::int64_t>(*lower) + offset + half)
                                       : build::plus(range.lower, offset + half);
    const ExpressionPtr then = pick(values.first(half), range, offset);
    const ExpressionPtr otherwise = pick(values.subspan(half), range, offset + half);
    return either(build::binary(BinaryOperator::Less, build::reference({range.index}), border), then, otherwise);
}

} // namespace

ExpressionPtr valueByIndices(const ExpressionPtr& array, std::span<const IndexRange> indices, std::size_t ownRank) {
    const std::size_t surplus = rankOf(*array) - std::min(rankOf(*array), ownRank);
    if (surplus == 0 || surplus > indices.size()) {
        return array;
    }
    indices = indices.last(surplus);
    Expressions values;
    for (const ExpressionPtr& element : array->as<ArrayConstructor>()->elements) {
        values.push_back(valueByIndices(element, indices.subspan(1), ownRank));
    }
    return pick(values, indices.front(), 0);
}

} // namespace weir::exports
