// The small things that the class model has fields for and Modelica says in other words.
#pragma once

#include "core/export/classes/bundle.h"

namespace weir::exports::modelica {

/// A link becomes one for each end after the first, and the name of an equation its description. Experiments,
/// properties, and places that no annotation holds yet go into annotations.
Bundle withStandardClauses(const Bundle& bundle);

} // namespace weir::exports::modelica
