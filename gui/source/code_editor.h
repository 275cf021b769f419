// QScintilla in the window's colours, working in bytes of UTF-8 as the store does. It knows nothing of models.
#pragma once

#include "core/base/diagnostic.h"
#include "core/base/text_change.h"
#include "gui/source/highlighting.h"

#include <Qsci/qsciscintilla.h>

#include <optional>

namespace weir::gui {

/// It keeps no history, and leaves the keys for undo and redo to the window.
class CodeEditor : public QsciScintilla {
    Q_OBJECT

public:
    CodeEditor();

    /// Good until the text changes.
    std::string_view bytes() const;
    std::uint32_t caret() const;
    Highlight highlightAt(std::uint32_t offset) const;
    /// The messages of the marks that touch this offset, one a line.
    QString messagesAt(std::uint32_t offset) const;

    /// Both count from 1.
    void goTo(LineColumn position);

    /// From its first byte to just after its last.
    using Stretch = std::pair<std::uint32_t, std::uint32_t>;
    Stretch selection() const;
    /// And brings it into view.
    void select(Stretch stretch);
    /// Marks each place where the text is, and no other, and returns them in order.
    std::vector<Stretch> markMatches(const std::string& text, bool matchesCase, bool isWholeWord);

protected:
    /// Changes only what differs, so the caret and the view stay. Returns where the change ends, if there is one.
    std::optional<std::uint32_t> takeText(std::string_view text);
    void colour(Language language);
    /// Underlines each, and flags its line in the margin.
    void showMarks(std::span<const Diagnostic> diagnostics);
    void setCaret(std::uint32_t offset);
    std::uint32_t offsetAt(QPoint point) const;
    /// Opens the list of words that could complete the `typed` bytes before the caret.
    void offerWords(std::vector<std::string> words, std::size_t typed);

    void changeEvent(QEvent* event) override;
    bool viewportEvent(QEvent* event) override;

private:
    struct Mark {
        std::uint32_t begin = 0;
        std::uint32_t end = 0;
        QString message;
    };

    /// The one overload of `SendScintilla` that takes numbers.
    long send(unsigned message, long first = 0, long second = 0) const;
    std::uint32_t offsetOf(LineColumn position) const;
    void applyLook();

    std::vector<Mark> marks_;
};

} // namespace weir::gui
