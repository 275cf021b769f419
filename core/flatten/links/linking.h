// Turns links into connection sets, and those into equations.
#pragma once

#include "core/flatten/links/written_links.h"

namespace weir::flatten {

/// Completes the link graph.
void joinTerminals(Translation& translation, std::span<const WrittenLink> links);

/// Equal potentials, flows that sum to zero, the mixing of streams, and no flow at an open terminal.
void addLinkEquations(Translation& translation);

} // namespace weir::flatten
