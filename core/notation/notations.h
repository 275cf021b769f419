// The way in: a store that reads every notation and knows where the libraries are.
#pragma once

#include "core/model/store.h"

namespace weir::notation {

model::Notations allNotations();

/// The folder of the libraries that come with Weir, found from the place of the running program. Empty if it is gone.
std::string shippedLibraryFolder();

/// Looks for libraries in `libraryFolders`, then in those of `MODELICAPATH`, then among the shipped ones.
model::Store makeStore(std::vector<std::string> libraryFolders = {});

} // namespace weir::notation
