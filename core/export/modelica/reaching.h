// Modelica has no second names for a part, and its links reach only the terminals of a class's own modules.
#pragma once

#include "core/export/classes/bundle.h"

namespace weir::exports::modelica {

/// A terminal or a signal that refers to another becomes one of its own, linked to that. Any other part that refers
/// goes, and the names that led through it lead to what it referred to.
Bundle withoutReferringParts(const Bundle& bundle);

/// Where a link reaches into a module of a module, the classes on the way get a terminal that passes it on.
Bundle withDeepLinksPassedOn(Bundle bundle);

} // namespace weir::exports::modelica
