// The open files and the libraries. Every change of a model goes through the store, which tells the views.
#pragma once

#include "core/base/index.h"
#include "core/model/notation.h"
#include "core/model/snapshot.h"

#include <functional>

namespace weir::model {

/// Stays the same through edits and `saveAs`, and is never used again after `close`.
using DocumentId = Index<Document>;

enum class ChangeKind {
    Opened,
    Closed,
    Saved,  ///< Its path or its modified flag may have changed.
    Layout, ///< Things moved. What was compiled before is still right.
    Model,  ///< Anything may have changed.
};

/// Sent when the store is in its new state.
struct Change {
    DocumentId document;
    ChangeKind kind = ChangeKind::Model;
    TextChanges text;         ///< Made one by one, these bring a copy of the text up to date.
    std::optional<Edit> edit; ///< Absent for typing, undo, redo, and several edits at once.
};

/// Belongs to one thread; only its snapshots cross to others. A function that is refused or fails throws an `Error`
/// and changes nothing.
class Store {
public:
    /// Each folder holds libraries or is one. Of two libraries with one name, that of the earlier folder is used.
    Store(Notations notations, const std::vector<std::string>& libraryFolders);
    Store(Store&& other) noexcept;
    Store& operator=(Store&& other) noexcept;
    ~Store();

    /// Also opens the files that it uses. Throws if it cannot be read at all; faults within it are `problems`.
    /// A file that is open keeps its id. A package folder stands for its package file.
    DocumentId open(const std::string& path);
    /// A new document with no file yet. `name`, such as `Untitled.weir`, chooses the notation.
    DocumentId create(const std::string& name, std::optional<std::string> text = {});
    /// Discards what is unsaved. A file that another open file uses is read again from disk and stays open.
    void close(DocumentId id);
    void save(DocumentId id);
    void saveAs(DocumentId id, const std::string& path);
    /// Takes up the file's present text, as a step that can be undone.
    void reload(DocumentId id);

    /// In the order opened, with the files that were opened because another uses them.
    std::vector<DocumentId> documents() const;
    /// The open document of which this is a reading, past or present. None for a library file that is not open.
    DocumentId idOf(const Document& document) const;
    const std::string& path(DocumentId id) const;
    const std::string& text(DocumentId id) const;
    bool hasFile(DocumentId id) const;
    bool isModified(DocumentId id) const;
    /// So are the files in the library folders.
    bool isReadOnly(DocumentId id) const;
    /// What is wrong with the text, and with the files that it uses, directly or not.
    std::vector<Diagnostic> problems(DocumentId id) const;

    /// The present text, read. For checks and runs.
    DocumentPtr document(DocumentId id) const;
    SnapshotPtr snapshot() const;
    /// The last reading that had no errors; if there was none, what could be read. For views.
    DocumentPtr lastGoodDocument(DocumentId id) const;
    /// Holds each `lastGoodDocument`, and never throws for an open file.
    SnapshotPtr lastGoodSnapshot() const;

    /// Refused if the document is read-only, or its text has errors or would have them afterwards.
    void apply(DocumentId id, const Edit& edit);
    /// Several edits as one step of the history, with one notice. All are made, or none.
    void apply(DocumentId id, std::span<const Edit> edits, const std::string& label);
    /// Typing, which may break the text. A run of typing in one place is one step of the history.
    void replaceText(DocumentId id, const TextChange& change);
    /// What is applied until the matching `endGroup` is one step of the history. Groups may nest.
    void beginGroup(DocumentId id, const std::string& label);
    void endGroup(DocumentId id);

    /// Nothing if there is no step to undo, or to redo.
    std::optional<std::string> undoLabel(DocumentId id) const;
    std::optional<std::string> redoLabel(DocumentId id) const;
    /// A step that changed several files is taken in them all, and is refused while one of them has a later step.
    void undo(DocumentId id);
    void redo(DocumentId id);

    /// The listener is called for as long as the result is kept. Either may outlive the other.
    using Listener = std::function<void(const Change&)>;
    using Subscription = std::shared_ptr<const Listener>;
    [[nodiscard]] Subscription subscribe(Listener listener);

private:
    struct State;
    std::unique_ptr<State> state_;
};

} // namespace weir::model
