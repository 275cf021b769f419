// Which steps were active when: named bars in lanes, in a pane of the plot, on the time axis of the curves.
#pragma once

#include "gui/plot/step_lanes.h"

#include <qcustomplot.h>

namespace weir::gui {

class TimingDiagram : public QCPAbstractItem {
    Q_OBJECT

public:
    /// It belongs to the plot of `area`, and sizes that to its lanes. `isAlone` if the plot has no curves.
    TimingDiagram(QCPAxisRect& area, const Recording& recording, const study::RunningCharts& charts, bool isAlone);

    /// Catches up with the recording and with the height of the plot.
    void refresh();
    const StepLanes& steps() const { return steps_; }

    double selectTest(const QPointF& /*point*/, bool /*onlySelectable*/, QVariant* /*details*/) const override {
        return -1;
    }

protected:
    void draw(QCPPainter* painter) override;

private:
    void drawLane(QPainter& painter, const StepLanes::Lane& lane, double top, double height) const;

    QCPAxisRect& area_;
    const Recording& recording_;
    StepLanes steps_;
    bool isAlone_;
};

} // namespace weir::gui
