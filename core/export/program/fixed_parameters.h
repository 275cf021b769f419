// Parameters that only Weir can compute, since they call its native functions. An export holds their values.
#pragma once

#include "core/export/program/builder.h"

namespace weir::exports {

/// Gives each needed one a literal, and makes what it was computed from structural, so that no setting leaves it stale.
/// A table becomes an Integer: the place of its form in `Program::lookupData`. Throws `Error` if a run would fail.
void fixNativeParameters(Builder& builder, const IndexedVector<VariableId, bool>& isNeeded);

} // namespace weir::exports
