// Decides which `derivative` annotations index reduction can use.
#pragma once

#include "core/analysis/dae.h"

namespace weir::analysis {

/// An annotation with `noDerivative` differentiates other variables than the value depends on, such as an angular
/// velocity in place of a rotation matrix. The choice of states needs both to be the same, so where the value is
/// a plain expression, which can be differentiated as it stands, such an annotation is dropped.
void dropIndirectDerivatives(Dae& dae);

} // namespace weir::analysis
