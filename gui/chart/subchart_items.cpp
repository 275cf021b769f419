#include "gui/chart/subchart_items.h"

#include "gui/canvas/grid.h"
#include "gui/chart/chart_readings.h"
#include "gui/style/wording.h"

#include <QGraphicsScene>
#include <QPainter>

namespace weir::gui {

SubchartItem::SubchartItem(NamePath path, SourceRange range, const model::Placement& placement, QString kind)
    : ChartItem(std::move(path), range, placement), kind_(std::move(kind)),
      box_(centredBox({evenSize(std::max(widthOf(toQt(this->path().back()), nameFont()), widthOf(kind_)) + 30), 60})) {
    setTip(QObject::tr("Double-click to go inside"));
}

void SubchartItem::showRun(const ChartReadings& readings) {
    if (const std::size_t count = readings.busyCopiesOf(name()).size(); std::exchange(busyCount_, count) != count) {
        update();
    }
}

void SubchartItem::draw(QPainter& painter, const Theme& theme) const {
    painter.setPen(QPen(theme.ink, chartLineWidth));
    painter.setBrush(theme.panel);
    painter.drawRoundedRect(box_, 8, 8);
    painter.setFont(nameFont());
    painter.drawText(box_.translated(0, 8), Qt::AlignCenter, toQt(path().back()));
    painter.setPen(theme.muted);
    painter.setFont(diagramFont(11));
    painter.drawText(box_.translated(0, -10), Qt::AlignCenter, kind_);
    if (busyCount_ > 0) {
        const QRectF token = centredBox({16, 16}).translated(box_.topRight() + QPointF(-3, 3));
        painter.setPen(Qt::NoPen);
        painter.setBrush(theme.active);
        painter.drawEllipse(token);
        painter.setPen(theme.paper);
        painter.setFont(diagramFont(10, QFont::Bold));
        painter.drawText(token, Qt::AlignCenter | Qt::TextDontClip, busyCount_ > 1 ? QString::number(busyCount_) : "");
    }
}

ExpansionItem::ExpansionItem(Name step, const QRectF& contents)
    : title_(QObject::tr("Inside %1").arg(toQt(step))), frame_(contents.adjusted(-16, -44, 16, 22)) {
    frame_.setWidth(std::max(frame_.width(), widthOf(title_) + 30));
    setZValue(-2);
}

void ExpansionItem::paint(QPainter* painter, const QStyleOptionGraphicsItem* /*option*/, QWidget* /*widget*/) {
    const Theme& theme = Theme::of(scene()->palette());
    painter->setPen(QPen(theme.border, 1));
    painter->setBrush(theme.tint(theme.panel, 0.7));
    painter->drawRoundedRect(frame_, 8, 8);
    painter->setPen(theme.muted);
    painter->setFont(diagramFont(12, QFont::Medium));
    painter->drawText(frame_.adjusted(16, 10, 0, 0), Qt::AlignLeft | Qt::AlignTop, title_);
}

} // namespace weir::gui
