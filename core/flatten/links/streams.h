// What a stream carries into a terminal, mixed from all that flows out of the others (Modelica 3.6, chapter 15).
#pragma once

#include "core/flatten/expressions/environment.h"
#include "core/flatten/links/connection_sets.h"

namespace weir::flatten {

/// The mix of what the other members of the contact's set supply.
Value mixedStream(const Site& site, Contact contact);

Value inStream(const Site& site, flat::VariableId stream);
Value actualStream(const Site& site, flat::VariableId stream);

} // namespace weir::flatten
