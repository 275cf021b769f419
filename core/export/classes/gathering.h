// Finds all that a class needs, in its own file, in other files and in libraries, and makes a bundle of it.
#pragma once

#include "core/export/classes/bundle.h"

#include <stop_token>

namespace weir::exports {

/// Each class keeps its full name, unless two files have classes of one name. Of a package only what is used comes
/// along, unless the package itself is extended or passed on. An icon in a file of its own is taken into its class.
/// A class that is named and does not exist is reported to `missing`.
Bundle gather(const model::Snapshot& snapshot, const model::ClassEntry& root, Diagnostics& missing,
              const std::stop_token& stop = {});

} // namespace weir::exports
