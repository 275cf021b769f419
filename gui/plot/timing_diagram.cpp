#include "gui/plot/timing_diagram.h"

#include "gui/style/theme.h"
#include "gui/style/wording.h"

namespace weir::gui {
namespace {

constexpr int laneHeight = 18;
constexpr int widestLabel = 110;
constexpr double lowestWithText = 9;

} // namespace

TimingDiagram::TimingDiagram(QCPAxisRect& area, const Recording& recording, const study::RunningCharts& charts,
                             bool isAlone)
    : QCPAbstractItem(area.parentPlot()), area_(area), recording_(recording), steps_(recording, charts),
      isAlone_(isAlone) {
    setClipAxisRect(&area);
    // Over the grid, and under the time cursor.
    setLayer("grid");
    QCPAxis& side = *area.axis(QCPAxis::atLeft);
    side.setTicker(QSharedPointer<QCPAxisTickerText>::create());
    side.setLabel({});
    side.setRangeReversed(true);
    side.grid()->setVisible(false);
}

void TimingDiagram::refresh() {
    steps_.grow();
    const std::vector<const StepLanes::Lane*> lanes = steps_.lanes();
    const int count = std::max(static_cast<int>(lanes.size()), 1);
    const int room = std::max(laneHeight, isAlone_ ? parentPlot()->height() - 60 : parentPlot()->height() / 2);
    const int height = std::min(count * laneHeight, room);
    if (!isAlone_) {
        area_.setMinimumSize(50, height);
        area_.setMaximumSize(QWIDGETSIZE_MAX, height);
    }
    QCPAxis& side = *area_.axis(QCPAxis::atLeft);
    side.setRange(0, isAlone_ ? std::max<double>(count, room / (1.4 * laneHeight)) : count);
    QFont font = side.tickLabelFont();
    font.setPixelSize(
        std::clamp(height / count - 2, 1, QFontInfo(area_.axis(QCPAxis::atBottom)->tickLabelFont()).pixelSize()));
    side.setTickLabelFont(font);
    QMap<double, QString> labels;
    const QFontMetrics metrics(side.tickLabelFont());
    for (std::size_t lane = 0; lane < lanes.size() && height >= count * lowestWithText; ++lane) {
        if (lane == 0 || lanes[lane]->level != lanes[lane - 1]->level) {
            labels[static_cast<double>(lane) + 0.5] =
                metrics.elidedText(toQt(lanes[lane]->level), Qt::ElideLeft, widestLabel);
        }
    }
    side.ticker().staticCast<QCPAxisTickerText>()->setTicks(labels);
}

void TimingDiagram::draw(QCPPainter* painter) {
    const QCPAxis& side = *area_.axis(QCPAxis::atLeft);
    const double height = side.coordToPixel(1) - side.coordToPixel(0);
    painter->setFont(side.tickLabelFont());
    double top = side.coordToPixel(0);
    for (const StepLanes::Lane* lane : steps_.lanes()) {
        drawLane(*painter, *lane, top, height);
        top += height;
    }
}

void TimingDiagram::drawLane(QPainter& painter, const StepLanes::Lane& lane, double top, double height) const {
    const Theme& theme = Theme::of(QApplication::palette());
    const QCPAxis& axis = *area_.axis(QCPAxis::atBottom);
    const double last = std::min(axis.range().upper, recording_.time(recording_.rowCount() - 1));
    const double gap = height >= 4 ? 1 : 0;
    // Of the stays that share a pixel only one is drawn, so a long run costs no more than a short one.
    for (double time = axis.range().lower; time <= last;) {
        const auto stay = std::ranges::upper_bound(lane.stays, time, {}, &StepLanes::Stay::end);
        if (stay == lane.stays.end() || stay->begin > last) {
            return;
        }
        const double left = std::round(axis.coordToPixel(std::max(stay->begin, time)));
        const double right = std::max(std::round(axis.coordToPixel(std::min(stay->end, last))), left + 1);
        const QRectF bar(left, std::round(top) + gap, right - left,
                         std::max(std::round(top + height) - std::round(top) - gap, 1.0));
        painter.fillRect(bar, theme.tint(theme.active, 0.2));
        painter.fillRect(QRectF(bar.topLeft(), QSizeF(1, bar.height())), theme.tint(theme.active, 0.8));
        if (bar.width() > 20 && height >= lowestWithText) {
            painter.setPen(theme.ink);
            painter.drawText(
                bar, Qt::AlignCenter,
                painter.fontMetrics().elidedText(toQt(stay->step), Qt::ElideRight, static_cast<int>(bar.width()) - 3));
        }
        time = std::max(stay->end, axis.pixelToCoord(left + 1));
    }
}

} // namespace weir::gui
