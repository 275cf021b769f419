#include "gui/chart/phrase_editor.h"

#include "core/base/diagnostic.h"
#include "gui/style/roles.h"
#include "gui/style/theme.h"
#include "gui/style/wording.h"

#include <QListWidget>
#include <QPlainTextEdit>
#include <QRegularExpression>
#include <QTextBlock>

namespace weir::gui {
namespace {

constexpr int leastWidth = 260;
constexpr int mostLines = 10;
constexpr int mostNamesInView = 6;

} // namespace

PhraseEditor::PhraseEditor(Phrase phrase)
    : phrase_(std::move(phrase)), field_(new QPlainTextEdit(phrase_.text)), names_(new QListWidget),
      note_(labelAs("note")) {
    field_->setObjectName("phrase");
    field_->setAccessibleName(phrase_.prompt);
    field_->setFont(codeFont());
    field_->setLineWrapMode(QPlainTextEdit::NoWrap);
    field_->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    field_->setVerticalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    field_->installEventFilter(this);
    names_->setObjectName("completions");
    names_->setFont(codeFont());
    names_->setFocusPolicy(Qt::NoFocus);
    names_->hide();
    note_->setObjectName("phrase note");
    note_->setWordWrap(true);
    note_->setContentsMargins(4, 0, 4, 2);
    setAttribute(Qt::WA_NoMousePropagation);
    setFocusPolicy(Qt::ClickFocus);
    setFocusProxy(field_);
    auto* column = new QVBoxLayout(withRole(this, "popup"));
    column->setContentsMargins(2, 2, 2, 2);
    column->setSpacing(0);
    for (QWidget* widget : std::initializer_list<QWidget*>{field_, names_, note_}) {
        column->addWidget(widget);
    }
    connect(field_, &QPlainTextEdit::textChanged, this, [this] {
        offerNames();
        review();
    });
    connect(names_, &QListWidget::itemClicked, this, &PhraseEditor::complete);
}

void PhraseEditor::showAt(QWidget& canvas, QPoint corner) {
    setParent(&canvas);
    corner_ = corner;
    phrase_.hasLines ? field_->moveCursor(QTextCursor::End) : field_->selectAll();
    show();
    review();
    field_->setFocus();
}

QString PhraseEditor::text() const {
    return field_->toPlainText().trimmed();
}

bool PhraseEditor::finish(bool goesOn) {
    if (isDone_) {
        return true;
    }
    const QString typed = text();
    const bool isChanged = typed != phrase_.text.trimmed();
    if (isChanged && !review()) {
        return false;
    }
    abandon();
    if ((!isChanged || phrase_.accept(typed)) && goesOn && phrase_.next) {
        phrase_.next(typed);
    }
    return true;
}

void PhraseEditor::abandon() {
    if (std::exchange(isDone_, true)) {
        return;
    }
    if (field_->hasFocus()) {
        parentWidget()->setFocus();
    }
    hide();
    deleteLater();
}

bool PhraseEditor::review() {
    QString fault;
    bool isReadable = false;
    try {
        phrase_.parse(text());
        isReadable = true;
        if (phrase_.check) {
            phrase_.check(text());
        }
    } catch (const Error& error) {
        fault = sentence(error.what());
        for (const Note& note : error.diagnostic().notes) {
            fault += ". " + sentence(note.message);
        }
    }
    // Half a name is no fault while there are ways to complete it, and neither is an empty field.
    const bool isWrong = !fault.isEmpty() && names_->isHidden() && !text().isEmpty();
    note_->setText(isWrong ? fault : names_->isHidden() ? phrase_.prompt : tr("Tab completes the name"));
    setStyleFlag(*note_, "wrong", isWrong);
    fit();
    return isReadable;
}

void PhraseEditor::offerNames() {
    static const QRegularExpression dottedName(R"((?<![\w.'])((?:(?:[^\W\d]\w*|'[^']*')\.)*)([^\W\d]\w*|)$)",
                                               QRegularExpression::UseUnicodePropertiesOption);
    static const QRegularExpression beforeQualifier(R"((^|;)\s*$)");
    const QString before = field_->toPlainText().left(field_->textCursor().position());
    const QRegularExpressionMatch match = dottedName.match(before);
    const QString path = match.captured(1).chopped(match.captured(1).isEmpty() ? 0 : 1);
    const QString begun = match.captured(2);
    const bool isQualifier = phrase_.hasLines && before.left(match.capturedStart()).contains(beforeQualifier);
    QStringList names;
    if (phrase_.names && match.capturedLength() > 0 && !isQualifier) {
        for (const std::string& each : phrase_.names(path.isEmpty() ? NamePath() : splitDotted(path.toStdString()))) {
            if (const QString name = toQt(each);
                name.mid(name.startsWith('\'') ? 1 : 0).startsWith(begun, Qt::CaseInsensitive)) {
                names << name;
            }
        }
    }
    typedOfName_ = begun.size();
    hasChosenName_ = false;
    names_->clear();
    names_->addItems(names);
    names_->setCurrentRow(0);
    names_->setVisible(!names.empty() && names != QStringList{begun});
}

void PhraseEditor::complete() {
    QTextCursor cursor = field_->textCursor();
    cursor.movePosition(QTextCursor::Left, QTextCursor::KeepAnchor, static_cast<int>(typedOfName_));
    cursor.insertText(names_->currentItem()->text());
    names_->hide();
    review();
}

void PhraseEditor::fit() {
    const QFontMetrics metrics(field_->font());
    const QSize written = metrics.size(0, field_->toPlainText());
    const int width = std::min(std::max(leastWidth, written.width() + 40), parentWidget()->width());
    field_->setFixedHeight(std::min(field_->blockCount(), mostLines) * metrics.lineSpacing() + 10);
    names_->setFixedHeight(std::min(names_->count(), mostNamesInView) * std::max(names_->sizeHintForRow(0), 0));
    layout()->invalidate();
    resize(width, layout()->totalHeightForWidth(width));
    move(std::max(std::min(corner_.x(), parentWidget()->width() - width), 0),
         std::max(std::min(corner_.y(), parentWidget()->height() - height()), 0));
}

bool PhraseEditor::handleKey(const QKeyEvent& key) {
    const bool isReturn = key.key() == Qt::Key_Return || key.key() == Qt::Key_Enter;
    const bool offersNames = !names_->isHidden();
    if (offersNames && (key.key() == Qt::Key_Up || key.key() == Qt::Key_Down)) {
        names_->setCurrentRow((names_->currentRow() + (key.key() == Qt::Key_Up ? names_->count() - 1 : 1)) %
                              names_->count());
        hasChosenName_ = true;
    } else if (offersNames && (key.key() == Qt::Key_Tab || (isReturn && hasChosenName_))) {
        complete();
    } else if (isReturn && phrase_.hasLines && key.modifiers().testFlag(Qt::ShiftModifier)) {
        const QString line = field_->textCursor().block().text().left(field_->textCursor().positionInBlock()).trimmed();
        field_->insertPlainText(line.isEmpty() || line.endsWith(';') || line.contains("//") ? "\n" : ";\n");
    } else if (isReturn || key.key() == Qt::Key_Tab) {
        names_->hide();
        finish(true);
    } else if (key.key() == Qt::Key_Escape) {
        abandon();
    } else {
        names_->hide();
        return false;
    }
    return true;
}

bool PhraseEditor::eventFilter(QObject* /*watched*/, QEvent* event) {
    if (event->type() == QEvent::FocusOut) {
        const Qt::FocusReason reason = static_cast<QFocusEvent*>(event)->reason();
        if (reason != Qt::ActiveWindowFocusReason && reason != Qt::PopupFocusReason &&
            reason != Qt::MenuBarFocusReason) {
            names_->hide();
            finish(false);
        }
    }
    return event->type() == QEvent::KeyPress && handleKey(*static_cast<QKeyEvent*>(event));
}

} // namespace weir::gui
