// Fills in the variables of a primitive member: their attributes, their role, and the value that they are declared
// with.
#pragma once

#include "core/flatten/translation.h"

namespace weir::flatten {

/// The links must be complete, since a signal's default holds only where nothing is linked to it.
void completeVariables(Translation& translation, Member& member);

} // namespace weir::flatten
