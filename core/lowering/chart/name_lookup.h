// Finds what a dotted name means within a chart, from the inside outwards.
#pragma once

#include "core/lowering/chart/unfolded_chart.h"

namespace weir::lowering::chart {

using Parts = std::span<const model::ReferencePart>;

struct Found {
    Symbol symbol;
    /// What follows: `t` after a step, a method after a list, a member after a module.
    Parts rest;
};

/// Nothing if the chart has nothing by the first name.
std::optional<Found> find(Scope& scope, Parts parts);

/// The error for a name that `find` does not find, with a suggestion. `what` is such as "variable".
Error unknownName(const Scope& scope, const model::ReferencePart& part, std::string_view what);

/// The error for the first of `found.rest`, which the symbol lacks.
Error unknownMember(const Found& found);

/// The variable or list that an action writes or passes by reference. Throws an `Error` for anything else.
Variable& findVariable(Scope& scope, const model::Expression& name);

/// Such as "a step".
std::string_view kindOf(const Symbol& symbol);

/// A Modelica expression from a declaration within `scope`, as it must be written in the lowered class itself.
/// With `readsInputsBefore` it is fit for use in a scan. The same pointer if it names nothing of the chart.
ExpressionPtr qualified(Scope& scope, const ExpressionPtr& expression, bool readsInputsBefore = false);

} // namespace weir::lowering::chart
