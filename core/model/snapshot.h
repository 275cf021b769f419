// Every class that can be reached at one moment: those of the open files, and those of the libraries.
#pragma once

#include "core/model/document.h"

namespace weir::model {

/// A class in its place. One snapshot has one entry for each class, valid for as long as the snapshot.
struct ClassEntry {
    const Class* definition = nullptr;
    const ClassEntry* parent = nullptr; ///< The class or package folder that holds it; null at the top level.
    const Document* document = nullptr;

    NamePath path() const;
    std::string fullName() const { return dotted(path()); }
};

/// Immutable as far as a caller can tell, and safe to use from several threads. Library files are read on demand.
/// Finding a class whose file has errors throws an `Error` with the first of them.
class Snapshot {
public:
    virtual ~Snapshot() = default;

    /// A top-level class as the file `from` sees it: its own first, then those of the files it uses, then libraries.
    /// Without a file, only libraries are searched.
    virtual const ClassEntry* findGlobal(Name name, const Document* from) const = 0;
    virtual std::vector<Name> globalNames(const Document* from) const = 0;

    /// A class declared in `owner` or stored in its folder. Inherited classes are not searched.
    virtual const ClassEntry* findMember(const ClassEntry& owner, Name name) const = 0;
    /// In the order written, or that of `package.order`. Reads no further file.
    virtual std::vector<Name> memberNames(const ClassEntry& owner) const = 0;

    /// The classes at the top of one open file.
    virtual std::vector<const ClassEntry*> classesOf(const Document& document) const = 0;
};

using SnapshotPtr = std::shared_ptr<const Snapshot>;

} // namespace weir::model
