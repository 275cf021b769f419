// Which classes can be run, and which of them is meant.
#pragma once

#include "core/model/snapshot.h"

namespace weir::study {

/// A module, block or chart that is not partial.
bool isRunnable(const model::Class& definition);

/// Those of an open file, in the order written.
std::vector<const model::ClassEntry*> runnableClasses(const model::Snapshot& snapshot, const model::Document& file);

/// The class with this name: a full one, or one that is unique in `file`, which may be null. Without a name, the
/// file's last runnable class with an experiment, or else its last runnable class. Throws an `Error` if there is none.
const model::ClassEntry& chooseModel(const model::Snapshot& snapshot, const model::Document* file,
                                     std::string_view name = {});

/// Every class of `file`, or without one of the libraries, each before those within it. It reads whole package
/// folders, and reports the files in them that are broken.
std::vector<const model::ClassEntry*> listClasses(const model::Snapshot& snapshot, const model::Document* file,
                                                  Diagnostics& diagnostics);

} // namespace weir::study
