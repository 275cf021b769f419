// Turns links into connection sets, and those into equations.
#pragma once

#include "core/flatten/links/written_links.h"

namespace weir::flatten {

/// Completes the link graph. Unless the links of all instances are gathered already, copies share the work on theirs.
void joinTerminals(Translation& translation, WrittenLinks& links, bool areGathered);

/// Equal potentials, flows that sum to zero, the mixing of streams, and no flow at an open terminal.
void addLinkEquations(Translation& translation);

} // namespace weir::flatten
