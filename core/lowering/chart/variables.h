// Tells, of each component that a chart can see, its type and where its value comes from.
#pragma once

#include "core/lowering/chart/unfolded_chart.h"

namespace weir::lowering::chart {

/// `supplier` is the class in whose text the component stands. Throws an `Error` for a list with a wrong size.
Variable describe(const model::Snapshot& snapshot, const model::ClassEntry& supplier, const model::Component& component,
                  NamePath path);

/// The place, among the superclasses that `entry` names, of the first through which it inherits `ancestor`.
std::size_t superclassLeadingTo(const model::Snapshot& snapshot, const model::ClassEntry& entry,
                                const model::ClassEntry& ancestor);

/// Once it is known what the actions write: a variable that they leave to a binding or an equation is not held.
void findVariablesWithEquations(UnfoldedChart& chart);

/// Throws an `Error` at `use` unless the variable holds one value of one of the four types.
ValueType scalarTypeOf(const Variable& variable, SourceRange use);

/// What a held variable starts with, as written, or null.
ExpressionPtr startOf(const Variable& variable);

} // namespace weir::lowering::chart
