#include "gui/run/pace_bar.h"

#include "gui/run/run_control.h"
#include "gui/style/roles.h"
#include "gui/style/theme.h"
#include "gui/style/wording.h"

#include <QBoxLayout>
#include <QSlider>

#include <array>

namespace weir::gui {
namespace {

constexpr std::array speeds{0.001, 0.01, 0.1, 0.2, 0.5, 1.0, 2.0, 5.0, 10.0, 20.0, 50.0, 100.0, 1000.0, fullSpeed};

/// With as many decimals as tell one row from the next, up to a thousandth of the run.
QString timeText(double time, const study::RunPlan& plan) {
    const double resolution = std::max(plan.interval, (plan.stop - plan.start) / 700);
    const int decimals =
        resolution > 0 ? static_cast<int>(std::clamp(std::ceil(-std::log10(resolution)), 0.0, 12.0)) : 1;
    return QString::number(time, 'f', decimals);
}

} // namespace

PaceBar::PaceBar(RunControl& run)
    : run_(run), slider_(new QSlider(Qt::Horizontal)), speed_(new QLabel), clock_(new QLabel),
      state_(labelAs("muted")) {
    slider_->setObjectName("speed");
    slider_->setRange(0, speeds.size() - 1);
    slider_->setPageStep(1);
    slider_->setFixedWidth(140);
    slider_->setFocusPolicy(Qt::TabFocus);
    slider_->setToolTip(tr("Seconds of the model for each second on the clock"));
    speed_->setMinimumWidth(speed_->fontMetrics().horizontalAdvance(tr("Real time")) + 12);
    clock_->setObjectName("clock");
    clock_->setFont(codeFont());
    auto* row = new QHBoxLayout(this);
    row->setContentsMargins(4, 0, 6, 0);
    row->setSpacing(8);
    for (QWidget* widget :
         std::initializer_list<QWidget*>{labelAs("muted", tr("Speed")), slider_, speed_, clock_, state_}) {
        row->addWidget(widget);
    }
    row->addStretch();
    connect(slider_, &QSlider::valueChanged, this, [this](int index) { run_.setSpeed(speeds[index]); });
    connect(&run, &RunControl::stateChanged, this, &PaceBar::showSpeed);
    connect(&run, &RunControl::cursorMoved, this, &PaceBar::showClock);
    showSpeed();
}

void PaceBar::showSpeed() {
    const double speed = run_.speed();
    const QSignalBlocker quiet(slider_);
    slider_->setValue(static_cast<int>(std::lower_bound(speeds.begin(), speeds.end(), speed) - speeds.begin()));
    speed_->setText(speed == fullSpeed ? tr("Fastest") : speed == 1 ? tr("Real time") : numberText(speed) + "×");
    using enum RunControl::State;
    const RunControl::State state = run_.state();
    state_->setText(state == Translating ? tr("Translating…")
                    : state == Paused    ? tr("Paused")
                    : state == Stopping  ? tr("Stopping…")
                                         : QString());
}

void PaceBar::showClock() {
    const std::optional<std::size_t> row = run_.cursor();
    clock_->setText(row ? tr("t = %1 s").arg(timeText(run_.recording().time(*row), run_.recording().plan()))
                        : QString());
}

} // namespace weir::gui
