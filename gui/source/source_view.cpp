#include "gui/source/source_view.h"

#include "gui/session/session.h"
#include "gui/style/theme.h"
#include "gui/style/wording.h"

#include <QScrollBar>
#include <QTextBlock>

namespace weir::gui {

SourceView::SourceView(Session& session) : session_(session) {
    setFont(codeFont());
    setLineWrapMode(NoWrap);
    setTextInteractionFlags(Qt::TextSelectableByMouse | Qt::TextSelectableByKeyboard);
}

void SourceView::display(const model::Document& document) {
    const model::DocumentId id = session_.store().idOf(document);
    if (const QString text = toQt(id ? session_.store().text(id) : document.source->text()); text != text_) {
        const int scrolled = verticalScrollBar()->value();
        text_ = text;
        setPlainText(text);
        verticalScrollBar()->setValue(scrolled);
    }
}

void SourceView::goTo(LineColumn position) {
    QTextCursor cursor(document()->findBlockByNumber(position.line - 1));
    cursor.movePosition(QTextCursor::Right, QTextCursor::MoveAnchor, position.column - 1);
    setTextCursor(cursor);
    centerCursor();
}

} // namespace weir::gui
