#include "gui/source/find_bar.h"

#include "gui/source/code_editor.h"
#include "gui/style/roles.h"

#include <QApplication>
#include <QGridLayout>
#include <QKeyEvent>

namespace weir::gui {

FindBar::FindBar(CodeEditor& editor)
    : QFrame(&editor), editor_(editor), wanted_(new QLineEdit), replacement_(new QLineEdit), count_(labelAs("muted")),
      matchesCase_(addButton("match case", "Aa", tr("Match upper and lower case"))),
      wholeWords_(addButton("whole words", tr("Word"), tr("Match whole words only"))) {
    withRole(this, "popup");
    setAttribute(Qt::WA_NoMousePropagation);
    setFocusPolicy(Qt::ClickFocus);
    setFocusProxy(wanted_);
    setFont(QApplication::font());
    wanted_->setObjectName("find");
    wanted_->setPlaceholderText(tr("Find"));
    replacement_->setObjectName("replacement");
    replacement_->setPlaceholderText(tr("Replace with"));
    count_->setObjectName("matches");
    count_->setAlignment(Qt::AlignCenter);
    count_->setMinimumWidth(count_->fontMetrics().horizontalAdvance(tr("999 of 999")));
    QToolButton* previous = addButton("previous", {}, tr("Previous match (Shift+Enter)"));
    QToolButton* next = addButton("next", {}, tr("Next match (Enter)"));
    QToolButton* closing = addButton("close", {}, tr("Close (Escape)"));
    QToolButton* one = addButton("replace", tr("Replace"), tr("Replace this match, and go to the next"));
    QToolButton* all = addButton("replace all", tr("Replace All"), tr("Replace every match in the file"));
    forReplacing_ = {replacement_, one, all};
    auto* grid = new QGridLayout(this);
    grid->setContentsMargins(6, 6, 4, 6);
    grid->setSpacing(3);
    int column = 0;
    for (QWidget* widget :
         std::initializer_list<QWidget*>{wanted_, matchesCase_, wholeWords_, count_, previous, next, closing}) {
        grid->addWidget(widget, 0, column++);
    }
    grid->setColumnStretch(0, 1);
    grid->addWidget(replacement_, 1, 0);
    grid->addWidget(one, 1, 1, 1, 2, Qt::AlignLeft);
    grid->addWidget(all, 1, 3, 1, 4, Qt::AlignLeft);
    for (QToolButton* option : {matchesCase_, wholeWords_}) {
        option->setCheckable(true);
        connect(option, &QToolButton::toggled, this, [this] { goTo(Way::Here); });
    }
    connect(wanted_, &QLineEdit::textEdited, this, [this] { goTo(Way::Here); });
    connect(previous, &QToolButton::clicked, this, [this] { goTo(Way::Previous); });
    connect(next, &QToolButton::clicked, this, [this] { goTo(Way::Next); });
    connect(closing, &QToolButton::clicked, this, &FindBar::close);
    connect(one, &QToolButton::clicked, this, [this] { replace(false); });
    connect(all, &QToolButton::clicked, this, [this] { replace(true); });
    // Scintilla cannot be searched in the middle of a change.
    connect(&editor, &QsciScintilla::textChanged, this, &FindBar::search, Qt::QueuedConnection);
    editor.installEventFilter(this);
    hide();
}

QToolButton* FindBar::addButton(const QString& name, const QString& text, const QString& tip) {
    QToolButton* button = buttonAs("segment", text);
    button->setObjectName(name);
    button->setToolTip(tip);
    button->setFocusPolicy(Qt::NoFocus);
    if (text.isEmpty()) {
        button->setProperty("role", {});
        button->setIcon(actionIcon(name));
    }
    return button;
}

void FindBar::open() {
    if (const QString selected = editor_.selectedText(); !selected.isEmpty() && !selected.contains('\n')) {
        wanted_->setText(selected);
    }
    for (QWidget* widget : forReplacing_) {
        widget->setVisible(!editor_.isReadOnly());
    }
    show();
    QEvent resized(QEvent::Resize);
    eventFilter(&editor_, &resized);
    wanted_->selectAll();
    wanted_->setFocus();
    search();
}

bool FindBar::eventFilter(QObject* /*watched*/, QEvent* event) {
    if (event->type() == QEvent::Resize) {
        resize(std::min(460, editor_.width() - 20), sizeHint().height());
        move(editor_.width() - width() - 16, 4);
    }
    const bool closes = isVisible() && event->type() == QEvent::KeyPress &&
                        static_cast<QKeyEvent*>(event)->key() == Qt::Key_Escape && !editor_.isListActive();
    if (closes) {
        close();
    }
    return closes;
}

void FindBar::keyPressEvent(QKeyEvent* event) {
    const bool isEnter = event->key() == Qt::Key_Return || event->key() == Qt::Key_Enter;
    if (event->key() == Qt::Key_Escape) {
        close();
    } else if (event->key() == Qt::Key_Tab || event->key() == Qt::Key_Backtab) {
        // The editor around keeps the Tab key from moving the focus.
        (wanted_->hasFocus() && replacement_->isVisible() ? replacement_ : wanted_)->setFocus(Qt::TabFocusReason);
    } else if (isEnter && replacement_->hasFocus()) {
        replace(event->modifiers().testFlag(Qt::ControlModifier));
    } else if (isEnter) {
        goTo(event->modifiers().testFlag(Qt::ShiftModifier) ? Way::Previous : Way::Next);
    }
    // No key goes on to the text beneath.
    event->accept();
}

void FindBar::search() {
    if (isHidden()) {
        return;
    }
    matches_ = editor_.markMatches(wanted_->text().toStdString(), matchesCase_->isChecked(), wholeWords_->isChecked());
    const auto current = std::ranges::find(matches_, editor_.selection());
    count_->setText(wanted_->text().isEmpty() ? QString()
                    : matches_.empty()        ? tr("No match")
                    : current == matches_.end()
                        ? tr("%1 found").arg(matches_.size())
                        : tr("%1 of %2").arg(current - matches_.begin() + 1).arg(matches_.size()));
    setStyleFlag(*wanted_, "wrong", matches_.empty() && !wanted_->text().isEmpty());
}

void FindBar::goTo(Way way) {
    search();
    if (matches_.empty()) {
        return;
    }
    const auto [begin, end] = editor_.selection();
    const auto after = std::ranges::lower_bound(matches_, way == Way::Next ? end : begin, {},
                                                &std::pair<std::uint32_t, std::uint32_t>::first);
    const auto index =
        (after - matches_.begin() + (way == Way::Previous ? std::ssize(matches_) - 1 : 0)) % std::ssize(matches_);
    editor_.select(matches_[index]);
    search();
}

void FindBar::replace(bool isAll) {
    search();
    const bool isAtMatch = std::ranges::count(matches_, editor_.selection()) > 0;
    if (isAll ? !matches_.empty() : isAtMatch) {
        emit replacing(isAll ? matches_ : std::vector{editor_.selection()}, replacement_->text());
    }
    isAll ? search() : goTo(Way::Next);
}

void FindBar::close() {
    editor_.markMatches({}, false, false);
    editor_.setFocus();
    hide();
}

} // namespace weir::gui
