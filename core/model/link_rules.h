// Which terminals fit, as far as can be told before flattening.
#pragma once

#include "core/model/snapshot.h"

namespace weir::model {

/// Like `linkRefusal`, but from the two ends alone, whatever links the class has. So it is quick in a large class.
std::optional<std::string> linkMisfit(const Snapshot& snapshot, const ClassEntry& entry, std::span<const Name> first,
                                      std::span<const Name> second);

} // namespace weir::model
