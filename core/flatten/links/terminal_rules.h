// What makes a terminal well formed (Modelica 3.6, sections 9.3.1 and 15.1).
#pragma once

#include "core/flatten/translation.h"

namespace weir::flatten {

/// The function that makes the member's type overdetermined, or null.
ClassNode* equalityConstraintOf(Translation& translation, const Member& member);

/// Fails unless a terminal that no other holds has as many flows as potentials, and one flow for its streams.
void checkTerminal(Translation& translation, Member& terminal);

} // namespace weir::flatten
