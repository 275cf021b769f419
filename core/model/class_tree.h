// The snapshot that a store hands out: the open files laid over the libraries, as one tree that grows on demand.
#pragma once

#include "core/model/libraries.h"
#include "core/model/snapshot.h"

namespace weir::model {

struct OpenDocument {
    DocumentPtr document;
    std::string location; ///< The canonical path of its file; empty if it has none.
};

/// What to do on meeting an open or used file that has errors.
enum class BrokenFiles { Throw, UseWhatWasRead };

SnapshotPtr makeClassTree(std::shared_ptr<const Libraries> libraries, std::vector<OpenDocument> open,
                          BrokenFiles brokenFiles);

/// The first of a document's problems that is no mere warning, or null.
const Diagnostic* firstError(const Document& document);

} // namespace weir::model
