#include "gui/flowsheet/border_item.h"

#include "core/model/border.h"
#include "gui/canvas/geometry.h"
#include "gui/canvas/grid.h"
#include "gui/style/theme.h"

#include <QGraphicsScene>
#include <QPainter>

namespace weir::gui {
namespace {

constexpr double attraction = 1.5 * gridStep;

model::Placement placeOnSide(const QRectF& area, model::Side side, QPointF point) {
    const bool isUpright = side == model::Side::Left || side == model::Side::Right;
    const QPointF along = snapped(point) - area.topLeft();
    const double share = isUpright ? along.y() / area.height() : along.x() / area.width();
    return {.side = side, .position = std::round(std::clamp(share, 0.0, 1.0) * 1000) / 1000};
}

} // namespace

BorderItem::BorderItem(const QRectF& area, bool isShown) : area_(area), isShown_(isShown) {
    setZValue(-1.8);
}

void BorderItem::reveal(bool isRevealed) {
    if (isRevealed != isRevealed_) {
        prepareGeometryChange();
        isRevealed_ = isRevealed;
        scene()->update();
    }
}

bool BorderItem::attracts(QPointF point) const {
    return (isShown_ || isRevealed_) && grown(area_, attraction).contains(point) &&
           !grown(area_, -attraction).contains(point);
}

model::Placement BorderItem::nearestTo(QPointF point) const {
    return placeOnEdge(area_, point);
}

model::Placement BorderItem::facing(const Anchor& pin) const {
    return placeOnSide(area_, sideFacing(pin.direction), pin.point);
}

QPointF BorderItem::pointOf(model::Side side, double position) const {
    const QPointF exact = toQt(model::pointOn(toModel(area_), side, position));
    const bool isUpright = side == model::Side::Left || side == model::Side::Right;
    return isUpright ? QPointF(exact.x(), snapped(exact.y())) : QPointF(snapped(exact.x()), exact.y());
}

QRectF BorderItem::boundingRect() const {
    return isShown_ || isRevealed_ ? grown(area_, gridStep) : QRectF();
}

void BorderItem::paint(QPainter* painter, const QStyleOptionGraphicsItem* /*option*/, QWidget* /*widget*/) {
    if (isShown_ || isRevealed_) {
        const Theme& theme = Theme::of(scene()->palette());
        painter->setPen(QPen(isRevealed_ ? theme.tint(theme.accent, 0.6) : theme.tint(theme.ink, 0.3), 1,
                             isShown_ ? Qt::SolidLine : Qt::DashLine));
        painter->drawRoundedRect(area_, 6, 6);
    }
}

model::Side sideFacing(QPoint direction) {
    using enum model::Side;
    return direction.x() < 0 ? Left : direction.x() > 0 ? Right : direction.y() < 0 ? Top : Bottom;
}

model::Placement placeOnEdge(const QRectF& area, QPointF point) {
    using enum model::Side;
    const auto nearest =
        std::min({std::pair(point.x() - area.left(), Left), std::pair(area.right() - point.x(), Right),
                  std::pair(point.y() - area.top(), Top), std::pair(area.bottom() - point.y(), Bottom)});
    return placeOnSide(area, nearest.second, point);
}

} // namespace weir::gui
