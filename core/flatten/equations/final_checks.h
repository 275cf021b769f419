// The rules that can be judged only on the whole flat model.
#pragma once

#include "core/flatten/translation.h"

namespace weir::flatten {

/// No parameter may depend on itself.
void checkParameterCycles(Translation& translation);

/// What must change only at events does so, and a `when` assigns each Real that is declared discrete.
void checkDiscreteness(Translation& translation);

} // namespace weir::flatten
