// One document of the store: its text as read, its file, and its history.
#pragma once

#include "core/base/encoding.h"
#include "core/model/history.h"
#include "core/model/libraries.h"

namespace weir::model {

/// A change that has been worked out and read, and can still be dropped.
struct Draft {
    DocumentPtr document;
    TextChanges changes; ///< From the text before.
    TextChanges inverse;
};

class OpenFile {
public:
    /// `location` is the canonical path, or empty for a document without a file.
    OpenFile(const Libraries& libraries, const std::string& path, std::string location, DecodedText contents);

    const DocumentPtr& document() const { return document_; }
    const DocumentPtr& lastGood() const { return lastGood_; }
    const std::string& path() const { return document_->source->path(); }
    const std::string& text() const { return document_->source->text(); }
    const std::string& location() const { return location_; }
    const Notation& notation() const { return *notation_; }
    bool isModified() const { return document_->source != saved_ && text() != saved_->text(); }
    bool isReadOnly() const { return libraries_->holds(location_); }
    History& history() { return history_; }
    const History& history() const { return history_; }

    /// Throws an `Error` if the file is read-only.
    Draft draft() const;
    /// Adds changes that are in sequence. The text may break.
    void extend(Draft& draft, const TextChanges& changes) const;
    /// Adds the changes that a notation gave for an edit. Throws an `Error` if they break the text.
    void extendSoundly(Draft& draft, TextChanges changes) const;
    /// The caller records it in the history.
    void adopt(DocumentPtr document);
    History::Step travel(History::Direction direction);

    /// Writes the draft to `path`, which becomes the document's file.
    void write(const Draft& draft, const std::string& path);
    /// Takes up what is on disk, and returns how the text changed.
    TextChanges reload();

private:
    DocumentPtr read(const std::string& path, std::string text) const;

    const Libraries* libraries_;
    const Notation* notation_;
    std::string location_;
    Encoding encoding_;
    DocumentPtr document_;
    DocumentPtr lastGood_;
    std::shared_ptr<const SourceFile> saved_;
    History history_;
};

} // namespace weir::model
