// How the slots of MDL are drawn, where that is inherited from their classes or from what they refer to.
#pragma once

#include "core/model/members.h"

namespace weir::model {

/// The component's own, with the side and position of its class of terminals where it states no place.
Placement placementOf(const Snapshot& snapshot, const Member& member);

/// The colour that a terminal gives its links: a name such as `blue`, or `#rrggbb`. Empty if it has none.
std::string linkColourOf(const Snapshot& snapshot, const Member& terminal);

/// The terminals that the slot of a module adds to those of its class.
std::vector<Member> addedTerminalsOf(const Snapshot& snapshot, const Member& module);

} // namespace weir::model
