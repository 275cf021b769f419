// Joins each `outer` component to the nearest `inner` of its name (Modelica 3.6, section 5.4).
#pragma once

#include "core/flatten/translation.h"

namespace weir::flatten {

/// The nearest inner of this name in the instances that hold this one, or null.
Member* innerAround(Translation& translation, const Instance& instance, Name name);

/// Where the model has no such inner, one is added to it, with a warning.
Member& findInner(Translation& translation, Member& outer);

} // namespace weir::flatten
