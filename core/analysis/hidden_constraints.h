// Brings out what sums of link equations imply and no single one shows: that two inductors carry one current,
// that a ground carries none, or that an equation follows from others. Matching cannot see such cancellations.
#pragma once

#include "core/analysis/dae.h"

namespace weir::analysis {

/// Eliminates among the equations that are linear with literal coefficients. One that is left with states alone,
/// or with at most two variables, takes that form. Returns whether any did.
bool exposeHiddenConstraints(Dae& dae);

} // namespace weir::analysis
