// Ranges, dimensions, and the values that a `for` runs through.
#pragma once

#include "core/flatten/expressions/environment.h"

namespace weir::flatten {

/// The dimension with its size and index type. It must not be `:`.
Dimension measure(Translation& translation, const Environment& environment, Dimension dimension);

/// The three parts of a range, which may be symbolic.
struct Bounds {
    Value first;
    Value step;
    Value last;
    Type type;

    bool areKnown() const { return first.isKnownLeaf() && step.isKnownLeaf() && last.isKnownLeaf(); }
    /// How many values it has; not above zero if it has none.
    Value count(Algebra& algebra) const;
};

Bounds evaluateBounds(Translation& translation, const Environment& environment, const model::Range& range,
                      SourceRange where);

Value evaluateRange(Translation& translation, const Environment& environment, const model::Range& range,
                    SourceRange where);

/// Gives the expressions of a loop's body. It is called only for an iterator whose values are left out.
using BodyExpressions = std::function<model::Expressions()>;

/// A vector.
Value iteratorValues(Translation& translation, const Environment& environment, const model::Iterator& iterator,
                     const BodyExpressions& body);

/// Calls `visit` for each combination, the first iterator changing most slowly. The values must be parameters.
void forEachIteration(Translation& translation, const Environment& environment,
                      std::span<const model::Iterator> iterators, const BodyExpressions& body,
                      const std::function<void(const Environment&)>& visit);

/// `{element for i in ..., j in ...}`, whose first dimension is that of the last iterator.
Value comprehension(Translation& translation, const Environment& environment, const model::Expression& element,
                    std::span<const model::Iterator> iterators);

} // namespace weir::flatten
