#include "core/analysis/ranges.h"

#include <cmath>

namespace weir::analysis {

Range rangeOf(const flat::Variable& variable, Constants& constants) {
    const auto valueOr = [&](ExpressionId attribute, double fallback) {
        return attribute ? constants.valueOf(attribute).value_or(fallback) : fallback;
    };
    const Range unstated;
    // A small start shows the scale too, unless it is so small that it only stands for zero.
    const double start = std::abs(valueOr(variable.start, 0));
    const double nominal = std::abs(valueOr(variable.nominal, start > 1e-14 && start < 1e-4 ? start : 1));
    return {nominal > 0 ? nominal : 1, valueOr(variable.min, unstated.min), valueOr(variable.max, unstated.max)};
}

} // namespace weir::analysis
