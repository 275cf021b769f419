// Outside Modelica a part may have the name of its class, of a built-in function, or `time`. Here each such name is
// made to mean in Modelica what it meant, and none is changed.
#pragma once

#include "core/base/diagnostic.h"
#include "core/export/classes/bundle.h"

namespace weir::exports::modelica {

/// What a component hides is named from the top level.
Bundle withHiddenNamesQualified(const Bundle& bundle);

/// Puts the components that are named `time` or as a predefined type in quotes, which makes them other names to
/// Modelica. Warns of each name that has a character which the specification does not allow even there.
/// No name can be looked up in the result.
std::vector<model::ClassPtr> withReservedNamesQuoted(const Bundle& bundle, Diagnostics& diagnostics);

} // namespace weir::exports::modelica
