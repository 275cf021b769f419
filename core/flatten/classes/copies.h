// Looking into instances. A copy has no members of its own until they are asked for: those of its original stand in.
#pragma once

#include "core/flatten/classes/part.h"
#include "core/flatten/translation.h"

namespace weir::flatten {

/// The members of an instance, or of an original that stands in for it.
struct Contents {
    Instance& instance;
    Placement placement;
};

/// What a part that is not primitive holds. It never gives a copy members of its own.
Contents contentsOf(Translation& translation, const Part& part);

/// One element of an expanded member that is not primitive, with its own members.
Instance& elementOf(Translation& translation, Member& member, std::size_t offset);

/// With its own members.
Instance& instanceAt(Translation& translation, flat::InstanceId id);

/// The member that this one stands in for.
Member& ownMember(Translation& translation, Member& member, const Placement& placement);

/// Like `standsFor`. An inner may lie outside a copy, so `placement` is changed to suit.
Member& standsFor(Translation& translation, Member& named, Placement& placement);

/// The variable's own member, and not one that stands in for it. Null for a variable that flattening made up.
Member* memberOf(Translation& translation, flat::VariableId id);

} // namespace weir::flatten
