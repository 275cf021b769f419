// Gives expandable terminals the members that links ask for (Modelica 3.6, section 9.1.3).
#pragma once

#include "core/flatten/links/written_links.h"

namespace weir::flatten {

/// Afterwards every end of every link names something that exists, and linked terminals have the same members.
void growExpandableTerminals(Translation& translation, const std::deque<WrittenLink>& links);

} // namespace weir::flatten
