// The curves of a run as they grow, one pane for each unit, with a time cursor that replays the diagrams.
#pragma once

#include <QWidget>

class QCPAxisRect;
class QCPItemStraightLine;
class QCustomPlot;
class QLabel;

namespace weir::gui {

class CurveChoice;
class RunControl;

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
        double least;
        double most;
    };

    void rebuild();
    Pane& paneFor(const QString& unit);
    void grow();
    void showCursor();
    void showTimes(double first, double last);
    void stepCursor(int key);

    RunControl& run_;
    const CurveChoice& choice_;
    QCustomPlot* plot_;
    QLabel* legend_;
    QLabel* hint_;
    std::vector<Pane> panes_;
    std::size_t rowsShown_ = 0;
};

} // namespace weir::gui
