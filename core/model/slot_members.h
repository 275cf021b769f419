// The answers of `members.h` and `mentions.h` where the slots of MDL are concerned.
#pragma once

#include "core/model/lookup.h"
#include "core/model/mentions.h"

namespace weir::model {

/// Whether a slot only gives further values to an inherited one, which therefore stands for both.
bool onlyRefines(const Component& component);

/// With the class and the role that the slot states, inherits or refers to.
Member slotMember(Lookup& lookup, const Component& slot, const ClassEntry& supplier);

/// Nothing unless an MDL definition gives the value. A state's value is also its `start`, which is `fixed`.
std::optional<GivenValue> slotValue(const Snapshot& snapshot, const ClassEntry& entry, std::span<const Name> path);

/// Why two ends cannot be linked in an MDL class, or where one of them is a slot.
std::optional<std::string> slotMisfit(const Snapshot& snapshot, const ClassEntry& entry, std::span<const Name> first,
                                      std::span<const Name> second);

/// A name mentions every slot that has a say in the part which it means, and so does a slot that specialises others.
void forEachSlotMention(const Snapshot& snapshot, const ClassEntry& entry,
                        const std::function<void(const Mention&)>& visit);

} // namespace weir::model
