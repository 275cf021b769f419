// Turns the written equations of an instance into scalar ones.
#pragma once

#include "core/flatten/translation.h"

namespace weir::flatten {

void addEquations(Translation& translation, const Instance& instance);

/// One scalar equation between two leaves whose types fit.
flat::Equation scalarEquation(Translation& translation, const Value& left, const Value& right,
                              const flat::Origin& origin);

} // namespace weir::flatten
