// The test that stands for a `when` in the flat model.
#pragma once

#include "core/flatten/expressions/environment.h"

namespace weir::flatten {

struct WhenTest {
    Value isActive;
    /// A new Boolean variable for each condition, with the expression that it must be made equal to.
    std::vector<std::pair<Value, Value>> conditions;
};

/// A clock is its own test.
WhenTest makeWhenTest(Translation& translation, const Environment& environment, const model::Expression& condition);

/// The surroundings of the clause's body.
Environment withinWhen(const Environment& environment);

} // namespace weir::flatten
