// A flat model reduced to what tells whether another differs from it only in its parameters' values and its places.
#pragma once

#include "core/flat/model.h"

namespace weir::flat {

struct Outline {
    /// A hash of all that the model says but for `values` and `ranges`. The order of the pool does not enter it.
    std::uint64_t fingerprint = 0;
    /// Of each Parameter whose value is a literal number.
    std::vector<ParameterValue> values;
    /// Every source range. Two models with one fingerprint list theirs in the same order.
    std::vector<SourceRange> ranges;
    std::shared_ptr<const void> sources; ///< Keeps their files alive.
};

Outline outlineOf(const Model& model);

} // namespace weir::flat
