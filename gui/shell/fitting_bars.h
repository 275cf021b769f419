// Keeps two tool bars wholly in sight in a window of any width.
#pragma once

#include <QObject>

class QMainWindow;
class QToolBar;
class QToolButton;

namespace weir::gui {

/// Where room is short the buttons of the first give up their words, and then the second moves to a row of its own.
class FittingBars : public QObject {
public:
    FittingBars(QMainWindow& window, QToolBar& first, QToolBar& second);

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    QMainWindow& window_;
    QToolBar& first_;
    QToolBar& second_;
    QList<QToolButton*> labelled_;
};

} // namespace weir::gui
