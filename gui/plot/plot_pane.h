// The curves of a run as they grow, one pane for each unit, with a time cursor that replays the diagrams.
#pragma once

#include "gui/plot/thinned_curve.h"

#include <QWidget>

class QCPAxisRect;
class QCPItemStraightLine;
class QCustomPlot;
class QLabel;

namespace weir::gui {

class CurveChoice;
class RunControl;
class TimingDiagram;

class PlotPane : public QWidget {
    Q_OBJECT

public:
    PlotPane(RunControl& run, const CurveChoice& choice);

    QSize sizeHint() const override { return {600, 220}; }

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;
    bool event(QEvent* event) override;

private:
    struct Pane {
        QCPAxisRect* area;
        QCPItemStraightLine* cursor;
        QString unit;
    };

    void rebuild();
    Pane& paneFor(const QString& unit);
    /// Gives the plot no more points than it has pixels for, and fits each pane to them.
    void thin();
    void redraw();
    void showCursor();
    void showTimes(double first, double last);
    void stepCursor(int key);

    RunControl& run_;
    const CurveChoice& choice_;
    QCustomPlot* plot_;
    QLabel* legend_;
    QLabel* hint_;
    TimingDiagram* timing_ = nullptr; ///< In the first pane, if the model has charts.
    std::vector<Pane> panes_;
    std::vector<ThinnedCurve> curves_; ///< One for each graph of the plot.
    bool isStale_ = false;             ///< The graphs lag behind the rows, the times or the width.
};

} // namespace weir::gui
