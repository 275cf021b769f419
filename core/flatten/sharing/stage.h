// One stage of flattening over the whole tree. It is worked out for the first instance of each layout, and what that
// added to the flat model is copied for the others, but for the members that their modifiers set apart.
#pragma once

#include "core/flatten/translation.h"

namespace weir::flatten {

struct Stage {
    /// Called for an instance before its members. If there is no `onMember`, only where equations are written.
    std::function<void(Instance&)> onInstance;
    std::function<void(Member&)> onMember;
    bool isShared = true;
};

/// The tree must be grown. The result is that of working on each instance in turn, from the top down.
void runStage(Translation& translation, const Stage& stage);

} // namespace weir::flatten
