// The scale and the bounds of a variable, as numerical methods use them.
#pragma once

#include "core/analysis/evaluation.h"

namespace weir::analysis {

struct Range {
    double nominal = 1;
    double min = -std::numeric_limits<double>::infinity();
    double max = std::numeric_limits<double>::infinity();
};

Range rangeOf(const flat::Variable& variable, Constants& constants);

} // namespace weir::analysis
