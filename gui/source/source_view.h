// The text of the file that holds a class. What is typed goes to the store, so text and diagram share one history.
#pragma once

#include "core/model/store.h"
#include "gui/source/code_editor.h"

namespace weir::gui {

class FindBar;
class Session;

class SourceView : public CodeEditor {
    Q_OBJECT

public:
    explicit SourceView(Session& session);

    /// An open file, or one of a library. It is called again after each change of the store.
    void display(const model::Document& document);
    /// What a check of the model has found. Faults of the text itself are marked without being told.
    void mark(std::span<const Diagnostic> found);
    /// Opens the panel that finds and replaces.
    void find();

signals:
    /// The declaration is in another file.
    void declarationRequested(const weir::model::ClassEntry& entry, weir::LineColumn position);

protected:
    void keyPressEvent(QKeyEvent* event) override;
    void mouseReleaseEvent(QMouseEvent* event) override;
    void contextMenuEvent(QContextMenuEvent* event) override;

private:
    enum class Asked { ByTyping, ByKey };

    /// Hands the store what has been typed since it was last told.
    void commit();
    void replaceMatches(const std::vector<Stretch>& matches, const QString& text);
    void refreshMarks();
    void complete(Asked asked);
    void goToDeclaration();
    /// Where the caret would be in the text that was last read without errors.
    std::uint32_t caretInReading() const;

    Session& session_;
    FindBar* findBar_;
    model::DocumentId id_; ///< None for a library's file that is not open.
    std::string path_;
    model::SnapshotPtr snapshot_; ///< Keeps `shown_` alive.
    const model::Document* shown_ = nullptr;
    Language language_ = Language::Other;
    bool hasTyping_ = false;
    std::vector<Diagnostic> found_;
};

} // namespace weir::gui
