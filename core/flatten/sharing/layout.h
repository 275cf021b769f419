// What instances of one class have in common when their conditions and sizes are the same, at every depth.
#pragma once

#include "core/flatten/classes/instance_tree.h"

namespace weir::flatten {

/// The variables and flat instances beneath the original are consecutive, and so are those beneath each copy.
struct Layout {
    Instance* original = nullptr;
    flat::VariableId firstVariable;
    std::size_t variableCount = 0;
    flat::InstanceId firstInstance;
    std::size_t instanceCount = 0;
    std::vector<flat::VariableId> structural; ///< The parameters whose values decided it, in order.
    std::vector<Member*> inners;              ///< Those around the original that its outers stand for.
};

} // namespace weir::flatten
