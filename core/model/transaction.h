// Works out what edits do to the open files, without yet changing any, so that all of them are made or none.
#pragma once

#include "core/model/class_tree.h"
#include "core/model/open_file.h"
#include "core/model/store.h"

#include <map>

namespace weir::model {

using OpenFiles = std::map<DocumentId, OpenFile>;
using Drafts = std::map<DocumentId, Draft>;

/// The classes as they are, or as they would be with the drafts.
SnapshotPtr treeOf(std::shared_ptr<const Libraries> libraries, const OpenFiles& files, BrokenFiles brokenFiles,
                   const Drafts& drafts = {});

class Transaction {
public:
    Transaction(std::shared_ptr<const Libraries> libraries, const OpenFiles& files)
        : libraries_(std::move(libraries)), files_(files) {}

    /// Each edit sees what those before it did. Throws an `Error` if one is refused.
    void add(DocumentId id, std::span<const Edit> edits);
    /// Those of the files whose text would change.
    Drafts takeDrafts();

private:
    SnapshotPtr tree() const { return treeOf(libraries_, files_, BrokenFiles::UseWhatWasRead, drafts_); }
    Draft& draftOf(DocumentId id);
    /// Hands edits that are independent of one another to the notation.
    void write(DocumentId id, std::span<const Edit> edits);
    /// Writes them up to the first from which others follow, and then those. Returns how many of `edits` that were.
    std::size_t writeRun(DocumentId id, std::span<const Edit> edits);
    void rename(DocumentId id, const Edit& edit);

    std::shared_ptr<const Libraries> libraries_;
    const OpenFiles& files_;
    Drafts drafts_;
};

} // namespace weir::model
