// The part of the description that is for people to read: variables and parameters with their units, the equations
// of each component as they were written, and the computing order.
#pragma once

#include "core/analysis/system.h"
#include "core/export/templates/data.h"
#include "core/export/templates/language.h"

namespace weir::exports {

/// The fields `variables`, `parameters`, `components` and `order`. Both arguments must outlive them.
Data::Fields listingOf(const analysis::System& system, const Language& language);

} // namespace weir::exports
