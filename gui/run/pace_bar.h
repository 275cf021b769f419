// The speed slider of the tool bar, and the clock beside it.
#pragma once

#include <QWidget>

class QLabel;
class QSlider;

namespace weir::gui {

class RunControl;

class PaceBar : public QWidget {
    Q_OBJECT

public:
    explicit PaceBar(RunControl& run);

private:
    void showSpeed();
    void showClock();

    RunControl& run_;
    QSlider* slider_;
    QLabel* speed_;
    QLabel* clock_;
    QLabel* state_;
};

} // namespace weir::gui
