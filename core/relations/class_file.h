// Writes a selection of classes as one file, each after those that it needs.
#pragma once

#include "core/relations/class_graph.h"

namespace weir::relations {

/// The suffixes, with their dots, of the notations that can hold these classes: their own if they share one that can
/// be written, and `.weir`.
std::vector<std::string> suffixesFor(const Classes& classes);

/// The text for a file at `path`, whose suffix chooses the notation. Each class stands at the top level under its own
/// name, or under that with a number if it is taken. Where they name each other they mean the new copies, and all
/// else they name in full. Throws an `Error` if the notation cannot hold them.
std::string classFileText(const model::Snapshot& snapshot, const Classes& classes, const std::string& path);

} // namespace weir::relations
