// Classes that need no others, with one of them picked out. An export changes them step by step into what its language
// can say, and each step makes a new bundle in which names can be looked up again.
#pragma once

#include "core/export/classes/scopes.h"

#include <functional>

namespace weir::exports {

/// Its classes keep their places in the files that they came from, so those must outlive it.
class Bundle {
public:
    /// `root` is the full name of the class that is exported.
    Bundle(std::vector<model::ClassPtr> classes, const NamePath& root);

    const model::SnapshotPtr& snapshot() const { return snapshot_; }
    const model::Document& document() const { return *document_; }
    const model::ClassEntry& root() const { return *root_; }
    /// Nested ones too, each before those within it.
    const std::vector<const model::ClassEntry*>& entries() const { return entries_; }
    /// The class that has the same full name as one of another bundle; null if there is none.
    const model::ClassEntry* namesakeOf(const model::ClassEntry& other) const;
    Scopes& scopes() const { return *scopes_; }

    /// `change` gets a copy of each class. The classes nested in it get their own turn afterwards, if they are still
    /// there. `added` go to the top level, ahead of the others.
    Bundle changed(const std::function<void(const model::ClassEntry&, model::Class&)>& change,
                   std::vector<model::ClassPtr> added = {}) const;

    /// `wanted`, or that with a number, so that no class or component of the bundle has the name.
    Name freshName(const std::string& wanted) const;

private:
    model::DocumentPtr document_;
    model::SnapshotPtr snapshot_;
    const model::ClassEntry* root_ = nullptr;
    std::vector<const model::ClassEntry*> entries_;
    std::shared_ptr<Scopes> scopes_;
};

/// `wanted`, or that with a number, whichever is the first that is not taken.
Name firstFreeName(const std::string& wanted, const std::function<bool(Name)>& isTaken);

} // namespace weir::exports
