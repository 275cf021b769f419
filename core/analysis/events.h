// Tells what changes between events, and so which events must be watched and which are known in advance.
#pragma once

#include "core/analysis/system.h"
#include "core/flat/derivatives.h"

namespace weir::analysis {

/// Fills in `varies`, `crossings` and `timeEvents` from the running schedule. The equation of each time event
/// becomes a plain comparison with its instant, in the schedule and in the DAE.
void classifyEvents(System& system, flat::ChainRule& rule);

} // namespace weir::analysis
