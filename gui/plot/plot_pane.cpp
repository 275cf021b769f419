#include "gui/plot/plot_pane.h"

#include "gui/plot/curve_choice.h"
#include "gui/plot/timing_diagram.h"
#include "gui/run/run_control.h"
#include "gui/style/roles.h"
#include "gui/style/wording.h"

#include <qcustomplot.h>

namespace weir::gui {
namespace {

constexpr std::size_t mostPanes = 4;
constexpr double curveWidth = 1.8;
/// Of a curve's ups and downs together, in heights of its pane.
constexpr double mostWideTravel = 60;
constexpr double infinity = std::numeric_limits<double>::infinity();

void styleAxis(QCPAxis& axis, const Theme& theme) {
    QFont font = QApplication::font();
    font.setPointSizeF(font.pointSizeF() * 0.9);
    axis.setLayer("axes");
    axis.setBasePen(QPen(theme.border));
    axis.setTickLength(0, 0);
    axis.setTickPen(Qt::NoPen);
    axis.setSubTicks(false);
    axis.setTickLabelColor(theme.muted);
    axis.setTickLabelFont(font);
    axis.setLabelColor(theme.muted);
    axis.setLabelFont(font);
    axis.setLabelPadding(2);
    axis.grid()->setLayer("grid");
    axis.grid()->setPen(QPen(theme.tint(theme.border, 0.5)));
    axis.grid()->setZeroLinePen(QPen(theme.border));
}

/// A flat curve, or one with nothing but rounding in it, stands in the middle of a wide range.
QCPRange rangeAround(double least, double most) {
    const double size = std::max(std::abs(least), std::abs(most));
    const double spread = most - least;
    const double margin = spread > 1e-9 * size && spread > 1e-15 ? 0.06 * spread : size > 1e-15 ? 0.1 * size : 1;
    return {least - margin, most + margin};
}

/// A curve that fills the pane with zigzags takes Qt seconds to draw with a wide pen, and no time with a hairline.
void choosePen(QCPGraph& graph) {
    double travel = 0;
    for (int index = 1; index < graph.dataCount(); ++index) {
        travel += std::abs(graph.dataMainValue(index) - graph.dataMainValue(index - 1));
    }
    const bool isDense = travel > mostWideTravel * graph.valueAxis()->range().size();
    graph.setPen(QPen(graph.pen().color(), isDense ? 0 : curveWidth));
    graph.setAntialiased(!isDense);
}

} // namespace

PlotPane::PlotPane(RunControl& run, const CurveChoice& choice)
    : run_(run), choice_(choice), plot_(new QCustomPlot), legend_(new QLabel), hint_(labelAs("muted")) {
    plot_->setLocale(QLocale::c());
    plot_->setFocusPolicy(Qt::StrongFocus);
    plot_->setToolTip(tr("Drag to replay the run. The wheel zooms in time, and a double click shows it all"));
    plot_->installEventFilter(this);
    legend_->setObjectName("legend");
    legend_->setContentsMargins(14, 6, 8, 0);
    legend_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
    hint_->setAlignment(Qt::AlignCenter);
    auto* column = new QVBoxLayout(withRole(this, "paper"));
    column->setContentsMargins({});
    column->setSpacing(0);
    column->addWidget(legend_);
    column->addWidget(plot_, 1);
    column->addWidget(hint_, 1);
    connect(&choice, &CurveChoice::changed, this, &PlotPane::rebuild);
    connect(&run, &RunControl::grew, this, &PlotPane::redraw);
    connect(plot_, &QCustomPlot::beforeReplot, this, &PlotPane::thin);
    connect(&run, &RunControl::cursorMoved, this, &PlotPane::showCursor);
    rebuild();
}

void PlotPane::rebuild() {
    const Theme& theme = Theme::of(QApplication::palette());
    const study::RunPlan& plan = run_.recording().plan();
    panes_.clear();
    curves_.clear();
    plot_->clearGraphs();
    plot_->clearItems();
    plot_->plotLayout()->clear();
    plot_->plotLayout()->setRowSpacing(0);
    plot_->setBackground(theme.paper);
    timing_ = nullptr;
    if (!run_.charts().empty()) {
        timing_ = new TimingDiagram(*paneFor(tr("active steps")).area, run_.recording(), run_.charts(),
                                    choice_.columns().empty());
    }
    for (const std::size_t column : choice_.columns()) {
        const Pane& pane = paneFor(unitText(plan.columns[column].unit));
        QCPGraph* graph = plot_->addGraph(pane.area->axis(QCPAxis::atBottom), pane.area->axis(QCPAxis::atLeft));
        graph->setName(toQt(plan.columns[column].name));
        graph->setPen(QPen(theme.curve(plot_->graphCount() - 1)));
        graph->setAdaptiveSampling(false);
        curves_.emplace_back(run_.recording(), column);
        graph->setLineStyle(plan.columns[column].isDiscrete ? QCPGraph::lsStepLeft : QCPGraph::lsLine);
    }
    if (!panes_.empty()) {
        panes_.back().area->axis(QCPAxis::atBottom)->setTickLabels(true);
        panes_.back().area->axis(QCPAxis::atBottom)->setLabel(tr("time (s)"));
    }
    hint_->setText(plan.columns.empty() ? tr("Press Run (F5), and the curves grow here.")
                                        : tr("Tick a variable to plot it."));
    hint_->setVisible(panes_.empty());
    plot_->setVisible(!panes_.empty());
    legend_->setVisible(!panes_.empty());
    showTimes(plan.start, plan.stop);
    showCursor();
}

PlotPane::Pane& PlotPane::paneFor(const QString& unit) {
    const auto same = std::find_if(panes_.begin(), panes_.end(), [&](const Pane& pane) { return pane.unit == unit; });
    if (same != panes_.end()) {
        return *same;
    }
    if (panes_.size() == mostPanes + (timing_ != nullptr ? 1 : 0)) {
        panes_.back().area->axis(QCPAxis::atLeft)->setLabel(tr("mixed"));
        return panes_.back();
    }
    const Theme& theme = Theme::of(QApplication::palette());
    auto* area = new QCPAxisRect(plot_);
    plot_->plotLayout()->addElement(static_cast<int>(panes_.size()), 0, area);
    area->setMinimumMargins({15, 6, 18, 4});
    area->setMinimumSize(50, 16);
    auto* margins = plot_->findChild<QCPMarginGroup*>();
    area->setMarginGroup(QCP::msLeft, margins != nullptr ? margins : new QCPMarginGroup(plot_));
    QCPAxis* time = area->axis(QCPAxis::atBottom);
    QCPAxis* value = area->axis(QCPAxis::atLeft);
    styleAxis(*time, theme);
    styleAxis(*value, theme);
    time->setTickLabels(false);
    time->ticker()->setTickCount(8);
    value->setLabel(unit);
    value->setPadding(8);
    auto* cursor = new QCPItemStraightLine(plot_);
    cursor->setClipAxisRect(area);
    cursor->point1->setAxes(time, value);
    cursor->point2->setAxes(time, value);
    cursor->setPen(QPen(theme.ink, 1));
    cursor->setAntialiased(false);
    return panes_.emplace_back(Pane{area, cursor, unit});
}

void PlotPane::thin() {
    if (!std::exchange(isStale_, false)) {
        return;
    }
    if (timing_ != nullptr) {
        timing_->refresh();
    }
    const auto pixels = static_cast<std::size_t>(plot_->width() * plot_->devicePixelRatioF());
    for (int number = 0; number < plot_->graphCount(); ++number) {
        const QCPRange times = plot_->graph(number)->keyAxis()->range();
        QVector<QCPGraphData> points;
        for (const QPointF& point : curves_[number].points(times.lower, times.upper, pixels)) {
            points.emplace_back(point.x(), point.y());
        }
        plot_->graph(number)->data()->set(points, true);
    }
    for (const Pane& pane : panes_) {
        double least = infinity;
        double most = -infinity;
        for (const QCPGraph* graph : pane.area->graphs()) {
            for (const QCPGraphData& point : *graph->data()) {
                least = std::min(least, point.value);
                most = std::max(most, point.value);
            }
        }
        if (least <= most) {
            pane.area->axis(QCPAxis::atLeft)->setRange(rangeAround(least, most));
        }
        for (QCPGraph* graph : pane.area->graphs()) {
            choosePen(*graph);
        }
    }
}

void PlotPane::redraw() {
    isStale_ = true;
    if (plot_->isVisible()) {
        plot_->replot(QCustomPlot::rpQueuedReplot);
    }
}

void PlotPane::showCursor() {
    const Recording& recording = run_.recording();
    const std::optional<std::size_t> row = run_.cursor();
    const int room = plot_->height() - (timing_ != nullptr ? panes_.front().area->height() : 0);
    for (const Pane& pane : panes_) {
        pane.cursor->setVisible(row.has_value());
        pane.cursor->point1->setCoords(row ? recording.time(*row) : 0, 0);
        pane.cursor->point2->setCoords(row ? recording.time(*row) : 0, 1);
        pane.area->axis(QCPAxis::atLeft)
            ->ticker()
            ->setTickCount(std::clamp(room / static_cast<int>(panes_.size()) / 24, 1, 5));
    }
    const Theme& theme = Theme::of(QApplication::palette());
    QString legend;
    for (int number = 0; number < plot_->graphCount(); ++number) {
        const std::size_t column = choice_.columns()[number];
        const QString reading =
            row ? numberText(recording.value(column, *row), 4) + ' ' + unitText(recording.plan().columns[column].unit)
                : QString();
        legend += QString("<td><span style='color:%1'>●</span>&nbsp;%2&nbsp;&nbsp;</td><td width=110 "
                          "style='color:%3'><nobr>%4&nbsp;&nbsp;</nobr></td>")
                      .arg(theme.curve(number).name(), plot_->graph(number)->name().toHtmlEscaped(), theme.muted.name(),
                           reading.toHtmlEscaped());
    }
    legend_->setText("<table cellspacing=0><tr>" + legend + "</tr></table>");
    if (plot_->isVisible()) {
        plot_->replot(QCustomPlot::rpQueuedReplot);
    }
}

void PlotPane::showTimes(double first, double last) {
    const study::RunPlan& plan = run_.recording().plan();
    const QCPRange times = QCPRange(first, last).bounded(plan.start, plan.stop);
    for (const Pane& pane : panes_) {
        pane.area->axis(QCPAxis::atBottom)->setRange(times);
    }
    redraw();
}

void PlotPane::stepCursor(int key) {
    const std::size_t last = run_.recording().rowCount() - 1;
    const std::size_t row = run_.cursor().value_or(last);
    if (key == Qt::Key_Left || key == Qt::Key_Home) {
        run_.moveCursor(key == Qt::Key_Home || row == 0 ? 0 : row - 1);
    } else if (key == Qt::Key_Right || key == Qt::Key_End) {
        run_.moveCursor(key == Qt::Key_End ? last : row + 1);
    }
}

bool PlotPane::eventFilter(QObject* /*watched*/, QEvent* event) {
    if (panes_.empty() || run_.recording().rowCount() == 0) {
        return false;
    }
    const QCPAxis& axis = *panes_.front().area->axis(QCPAxis::atBottom);
    const auto timeOf = [&] { return axis.pixelToCoord(static_cast<QSinglePointEvent*>(event)->position().x()); };
    switch (event->type()) {
    case QEvent::MouseButtonPress:
    case QEvent::MouseMove:
        if (static_cast<QMouseEvent*>(event)->buttons().testFlag(Qt::LeftButton)) {
            run_.moveCursor(run_.recording().rowAt(timeOf()));
        }
        return true;
    case QEvent::MouseButtonDblClick:
        showTimes(run_.recording().plan().start, run_.recording().plan().stop);
        return true;
    case QEvent::Wheel: {
        const double factor = std::pow(0.8, static_cast<QWheelEvent*>(event)->angleDelta().y() / 120.0);
        showTimes(timeOf() + (axis.range().lower - timeOf()) * factor,
                  timeOf() + (axis.range().upper - timeOf()) * factor);
        return true;
    }
    case QEvent::KeyPress: stepCursor(static_cast<QKeyEvent*>(event)->key()); return false;
    case QEvent::Resize: isStale_ = true; return false;
    case QEvent::Show: showCursor(); return false;
    default: return false;
    }
}

bool PlotPane::event(QEvent* event) {
    if (event->type() == QEvent::StyleChange && !panes_.empty()) {
        rebuild();
    }
    return QWidget::event(event);
}

} // namespace weir::gui
