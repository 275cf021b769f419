// Reads one definition command of MDL as a class (the ProMoT manual, 3 to 5 and appendix A).
#pragma once

#include "core/model/class.h"
#include "core/notation/mdl/forms.h"

#include <functional>

namespace weir::notation::mdl {

/// Whether the file defines a class with this name. A dotted name that it does not define leads into a package.
using IsDefined = std::function<bool(const std::string&)>;

/// What is wrong with it is among its entity's faults. Its name is empty if it has none.
model::ClassPtr readDefinition(const Command& command, const IsDefined& isDefined);

/// Throws an `Error` unless a slot can have this name.
void checkSlotName(std::string_view name, const Place& place);

} // namespace weir::notation::mdl
