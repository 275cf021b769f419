// Removes the equations that make a variable equal to another, to its negative, or to a constant.
#pragma once

#include "core/analysis/dae.h"

namespace weir::analysis {

/// Of equal variables one stays, with the attributes of all. A variable that is constant becomes a parameter.
/// The other equations are specialised to the parameters' values on the way.
void removeAliases(Dae& dae);

} // namespace weir::analysis
