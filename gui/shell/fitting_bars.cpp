#include "gui/shell/fitting_bars.h"

#include <QEvent>
#include <QLayout>
#include <QMainWindow>
#include <QToolBar>
#include <QToolButton>

namespace weir::gui {

FittingBars::FittingBars(QMainWindow& window, QToolBar& first, QToolBar& second)
    : QObject(&first), window_(window), first_(first), second_(second), labelled_(first.findChildren<QToolButton*>()) {
    labelled_.removeIf([](const QToolButton* button) { return button->toolButtonStyle() == Qt::ToolButtonIconOnly; });
    window.installEventFilter(this);
    second.installEventFilter(this);
}

bool FittingBars::eventFilter(QObject* watched, QEvent* event) {
    if (event->type() != (watched == &window_ ? QEvent::Resize : QEvent::LayoutRequest)) {
        return false;
    }
    int words = 0;
    for (const QToolButton* button : labelled_) {
        words += button->fontMetrics().horizontalAdvance(button->text() + "  ");
    }
    const bool hadWords = !labelled_.empty() && labelled_.front()->toolButtonStyle() != Qt::ToolButtonIconOnly;
    const int least = first_.sizeHint().width() - (hadWords ? words : 0) + second_.sizeHint().width();
    // Some slack keeps the bars from going to and fro as the clock's digits change.
    constexpr int slack = 40;
    const bool wasBroken = window_.toolBarBreak(&second_);
    const bool isBroken = least + (wasBroken ? slack : slack / 2) > window_.width();
    const bool hasWords = !isBroken && least + words + (hadWords ? 0 : slack) <= window_.width();
    for (QToolButton* button : hasWords != hadWords ? labelled_ : QList<QToolButton*>()) {
        button->setToolButtonStyle(hasWords ? Qt::ToolButtonTextBesideIcon : Qt::ToolButtonIconOnly);
    }
    if (isBroken != wasBroken) {
        isBroken ? window_.insertToolBarBreak(&second_) : window_.removeToolBarBreak(&second_);
    }
    return false;
}

} // namespace weir::gui
