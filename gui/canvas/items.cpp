#include "gui/canvas/items.h"

#include "gui/canvas/grid.h"
#include "gui/style/icons.h"
#include "gui/style/wording.h"

#include <QGraphicsScene>
#include <QPainter>

namespace weir::gui {
namespace {

constexpr double haloMargin = 5;
constexpr double badgeSize = 18;

void drawUpwardArrow(QPainter& painter, const QPolygonF& route) {
    QLineF longest;
    for (qsizetype index = 1; index < route.size(); ++index) {
        if (const QLineF stretch(route[index - 1], route[index]); stretch.dy() < std::min(longest.dy(), -gridStep)) {
            longest = stretch;
        }
    }
    if (!longest.isNull()) {
        const QPointF tip = longest.center() - QPointF(0, 4);
        painter.drawPolygon(QList{tip, tip + QPointF(3.5, 8), tip + QPointF(-3.5, 8)});
    }
}

} // namespace

NodeItem::NodeItem(NamePath path, SourceRange range) : path_(std::move(path)), range_(range) {
    setFlag(ItemIsSelectable);
}

void NodeItem::setTip(const QString& tip) {
    tip_ = tip;
    setToolTip(tip);
}

void NodeItem::setProblems(std::span<const Diagnostic* const> problems) {
    if (problems.empty() && !badge_) {
        return;
    }
    badge_.reset();
    QString messages;
    for (const Diagnostic* problem : problems) {
        badge_ = std::max(badge_.value_or(Severity::Warning), problem->severity);
        messages += "<p>" + sentence(problem->message).toHtmlEscaped() + "</p>";
    }
    setToolTip(problems.empty() ? tip_ : messages);
    update();
}

QRectF NodeItem::boundingRect() const {
    return grown(reach(), 2) | grown(body(), badgeSize);
}

QPainterPath NodeItem::shape() const {
    QPainterPath outline;
    outline.setFillRule(Qt::WindingFill);
    for (const QRectF& area : obstacles()) {
        outline.addRect(grown(area, 3));
    }
    return outline;
}

void NodeItem::paint(QPainter* painter, const QStyleOptionGraphicsItem* /*option*/, QWidget* /*widget*/) {
    const Theme& theme = Theme::of(scene()->palette());
    if (isSelected()) {
        QColor wash = theme.accent;
        wash.setAlpha(28);
        painter->setPen(QPen(theme.accent, 1));
        painter->setBrush(wash);
        painter->drawRoundedRect(grown(body(), haloMargin), 4, 4);
    }
    draw(*painter, theme);
    if (badge_) {
        const QRectF area = centredBox({badgeSize, badgeSize}).translated(body().topLeft() - QPointF(4, 4));
        drawActionIcon(*painter, area, theme, badge_ == Severity::Warning ? "warning" : "error");
    }
}

WireItem::WireItem(End from, End to, int net, const Style& style) : from_(from), to_(to), net_(net), style_(style) {
    setZValue(-1);
}

Wire WireItem::wire() const {
    const auto onDiagram = [](const End& end) {
        return Anchor{end.node->pos() + end.anchor.point, end.anchor.direction};
    };
    return {onDiagram(from_), onDiagram(to_), net_};
}

void WireItem::setRoute(const QPolygonF& route) {
    prepareGeometryChange();
    route_ = route;
    junctions_.clear();
}

void WireItem::setLit(bool isLit) {
    if (std::exchange(isLit_, isLit) != isLit) {
        update();
    }
}

QRectF WireItem::boundingRect() const {
    return grown(route_.boundingRect(), 6);
}

QPainterPath WireItem::shape() const {
    QPainterPath line;
    line.addPolygon(route_);
    return QPainterPathStroker(QPen(Qt::black, 9)).createStroke(line);
}

void WireItem::paint(QPainter* painter, const QStyleOptionGraphicsItem* /*option*/, QWidget* /*widget*/) {
    const Theme& theme = Theme::of(scene()->palette());
    if (isSelected()) {
        painter->setPen(QPen(theme.tint(theme.accent, 0.3), 7, Qt::SolidLine, Qt::RoundCap, Qt::RoundJoin));
        painter->drawPolyline(route_);
    }
    const QColor own = style_.colour.isValid() ? theme.adapted(style_.colour)
                       : style_.isSignal       ? theme.muted
                                               : theme.ink;
    const QColor colour = isLit_ ? theme.active : own;
    QPen pen(colour, isLit_ ? 1.6 : style_.width, Qt::SolidLine, Qt::FlatCap, Qt::RoundJoin);
    if (style_.isSignal && !isLit_) {
        pen.setDashPattern({4, 2.5});
    }
    painter->setPen(pen);
    painter->drawPolyline(route_);
    painter->setPen(Qt::NoPen);
    painter->setBrush(colour);
    for (const QPointF& junction : junctions_) {
        painter->drawEllipse(junction, 3, 3);
    }
    if (style_.marksUpward) {
        drawUpwardArrow(*painter, route_);
    }
}

void routeWires(std::span<NodeItem* const> nodes, std::span<WireItem* const> wires, Router router) {
    for (const NodeItem* node : nodes) {
        for (const QRectF& obstacle : node->obstacles()) {
            router.addObstacle(obstacle.translated(node->pos()));
        }
    }
    std::vector<WireItem*> unrouted;
    std::vector<Wire> wanted;
    for (WireItem* item : wires) {
        if (item->route().isEmpty()) {
            unrouted.push_back(item);
            wanted.push_back(item->wire());
        } else {
            router.addRoute(item->route(), item->wire().net);
        }
    }
    const std::vector<QPolygonF> routes = router.routeAll(wanted);
    for (std::size_t index = 0; index < routes.size(); ++index) {
        unrouted[index]->setRoute(routes[index]);
    }
}

} // namespace weir::gui
