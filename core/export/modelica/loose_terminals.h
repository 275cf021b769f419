// A connector must have as many flows as potentials, and a terminal in Weir need not. One that has not becomes a
// record, and its links become the equations that they stand for.
#pragma once

#include "core/export/classes/bundle.h"

namespace weir::exports::modelica {

/// The links must have two ends each. Their lines stay, as graphics of the diagram.
/// `isWholeModel` says that nothing will be linked to the root.
Bundle withLooseTerminalsAsRecords(const Bundle& bundle, bool isWholeModel);

} // namespace weir::exports::modelica
