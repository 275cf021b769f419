// The ordinary functions with which an exported program reads its lookup tables. They evaluate piecewise polynomials,
// and know no scheme of interpolation.
#pragma once

#include "core/export/program/program.h"

namespace weir::exports {

/// Puts them in place of the native calls that read a table, if the program has `lookupData`.
void replaceLookups(Program& program);

} // namespace weir::exports
