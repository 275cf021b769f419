// Arrays whose first index is not 1, as MDL has them.
#pragma once

#include "core/flatten/translation.h"

namespace weir::flatten {

/// Gives a dimension the lower bound that its member's declaration has for it, if there is one. That of an `Entity`
/// holds for subscripts and names; that of the annotation `__Weir_first`, in which an export keeps it, only for names.
void findLowerBound(Translation& translation, const Member& member, std::size_t position, Dimension& dimension);

} // namespace weir::flatten
