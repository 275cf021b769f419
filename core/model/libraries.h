// Classes as they are stored on disk: library folders, package folders, and the files read from them so far.
#pragma once

#include "core/model/notation.h"

#include <mutex>
#include <unordered_map>

namespace weir::model {

/// A class with a file of its own, which for a folder is its package file.
struct StoredClass {
    Name name;
    std::string file;
};

/// What a folder holds, by name, and the order that its `package.order` asks for.
struct Listing {
    std::vector<StoredClass> classes;
    std::vector<Name> order;
};

/// Shared by all snapshots of a store, on any thread. Folders are listed, and files read, once and only when asked for.
class Libraries {
public:
    Libraries(Notations notations, const std::vector<std::string>& folders);

    /// By the file's suffix, else by its text. Throws an `Error` if there is none.
    const Notation& notationOf(const std::string& path, std::string_view text) const;
    /// Reads a text as what it would be in the file at the canonical path `location`, which may be empty.
    DocumentPtr read(const Notation& notation, std::shared_ptr<const SourceFile> source,
                     const std::string& location) const;
    /// A file that cannot be read gives a document with that problem.
    DocumentPtr documentAt(const std::string& location) const;
    /// After a file has been written.
    void forget(const std::string& location);

    /// Those in the library folders; of two with one name, the first.
    std::vector<StoredClass> topLevel() const;
    /// What lies beside each library that was named itself, and not by the folder that holds it.
    std::vector<StoredClass> neighbours() const;
    bool holds(const std::string& location) const;
    std::shared_ptr<const Listing> listing(const std::string& folder) const;

    /// Empty if the folder is no package.
    std::string packageFileIn(const std::string& folder) const;
    /// The top-level package whose folder holds the document, if there is one.
    std::optional<StoredClass> homeOf(const Document& document, const std::string& location) const;

private:
    Listing list(const std::string& folder) const;
    /// The package files of the folders around a class's file, outermost first.
    std::vector<std::string> enclosingPackages(const std::string& location) const;
    StoredClass topPackage(const std::string& packageFile) const;

    Notations notations_;
    std::vector<std::string> folders_;
    mutable std::mutex mutex_;
    mutable std::unordered_map<std::string, DocumentPtr> documents_;
    mutable std::unordered_map<std::string, std::shared_ptr<const Listing>> listings_;
};

/// The folder of which this is the package file; empty for any other file.
std::string folderStoodFor(const std::string& file);

/// The folder that holds a class's file, or its folder.
std::string folderAround(const std::string& file);

} // namespace weir::model
