#include "gui/properties/choice_edit.h"

#include "gui/style/icons.h"

#include <QKeyEvent>
#include <QMenu>

namespace weir::gui {

void ChoiceEdit::setChoices(const QStringList& choices) {
    choices_ = choices;
    if (arrow_ == nullptr && !choices.empty()) {
        arrow_ = addAction(actionIcon("choices"), TrailingPosition);
        arrow_->setToolTip(tr("Choose a value (Down)"));
        connect(arrow_, &QAction::triggered, this, &ChoiceEdit::offer);
    }
    if (arrow_ != nullptr) {
        arrow_->setVisible(!choices.empty());
    }
}

/// The edit is made before the Tab key is followed, as it may bring the field that comes next.
bool ChoiceEdit::event(QEvent* event) {
    if (event->type() == QEvent::KeyPress && static_cast<QKeyEvent*>(event)->key() == Qt::Key_Tab && isModified()) {
        emit editingFinished();
    }
    // With nothing typed, undo and redo are the window's.
    if (const auto* key = event->type() == QEvent::ShortcutOverride ? static_cast<QKeyEvent*>(event) : nullptr;
        key != nullptr && !isModified() && (key->matches(QKeySequence::Undo) || key->matches(QKeySequence::Redo))) {
        return false;
    }
    return QLineEdit::event(event);
}

void ChoiceEdit::keyPressEvent(QKeyEvent* event) {
    if (event->key() == Qt::Key_Down && !choices_.empty()) {
        offer();
    } else {
        QLineEdit::keyPressEvent(event);
    }
}

void ChoiceEdit::offer() {
    auto* menu = new QMenu(this);
    menu->setAttribute(Qt::WA_DeleteOnClose);
    menu->setMinimumWidth(width());
    for (const QString& choice : choices_) {
        menu->addAction(QString(choice).replace('&', "&&"), this, [this, choice] {
            setText(choice);
            setModified(true);
            emit editingFinished();
        });
    }
    menu->popup(mapToGlobal(rect().bottomLeft()));
}

} // namespace weir::gui
