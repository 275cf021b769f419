#include "gui/symbol/symbol.h"

#include "gui/canvas/grid.h"
#include "gui/symbol/part_values.h"

#include <QPainter>

namespace weir::gui {
namespace {

/// A dot for a terminal; for a signal an arrowhead that points the way it goes.
void paintMark(QPainter& painter, const Pin& pin, const Anchor& anchor, const Theme& theme) {
    const QColor colour = pin.colour.isValid()                ? pin.colour
                          : pin.role == model::Role::Terminal ? theme.ink
                                                              : theme.muted;
    painter.setPen(QPen(colour, 1, Qt::SolidLine, Qt::RoundCap, Qt::RoundJoin));
    painter.setBrush(pin.role == model::Role::Output ? theme.paper : colour);
    if (pin.role == model::Role::Terminal) {
        painter.drawEllipse(anchor.point, 2.2, 2.2);
        return;
    }
    const QPointF out = anchor.direction;
    const QPointF across = QPointF(out.y(), out.x()) * 3;
    const QPointF tip = anchor.point + (pin.role == model::Role::Output ? out * 6 : QPointF());
    const QPointF base = anchor.point + (pin.role == model::Role::Output ? QPointF() : out * 6);
    painter.drawPolygon(QList{tip, base + across, base - across});
}

} // namespace

void Artwork::paintSmall(QPainter& painter, const Theme& theme, double /*scale*/) const {
    paint(painter, {}, theme, PartValues());
}

void Symbol::paint(QPainter& painter, const QTransform& placement, const Theme& theme, const PartValues& values) const {
    artwork->paint(painter, placement, theme, values);
    for (const Pin& pin : pins) {
        if (!exists(pin, values)) {
            continue;
        }
        if (pin.artwork) {
            pin.artwork->paint(painter, pin.placement * placement, theme, PartValues());
        } else {
            paintMark(painter, pin, placed(pin.anchor, placement), theme);
        }
    }
}

bool exists(const Pin& pin, const PartValues& values) {
    return !pin.condition || values.number(*pin.condition).value_or(1) != 0;
}

Anchor placed(const Anchor& anchor, const QTransform& placement) {
    const QPointF point = placement.map(anchor.point);
    const QPointF out = placement.map(anchor.point + anchor.direction) - point;
    if (anchor.direction.isNull()) {
        return {point, {}};
    }
    return {point,
            std::abs(out.x()) >= std::abs(out.y()) ? QPoint(out.x() > 0 ? 1 : -1, 0) : QPoint(0, out.y() > 0 ? 1 : -1)};
}

void paintThumbnail(QPainter& painter, const QRectF& area, const Theme& theme, const Artwork& artwork) {
    const QRectF body = grown(artwork.body(), 2);
    const double scale = std::min(area.width() / body.width(), area.height() / body.height());
    painter.save();
    painter.setClipRect(area);
    painter.translate(area.center());
    painter.scale(scale, scale);
    painter.translate(-body.center());
    // Lines are as heavy as in an icon of the usual size, however many pixels this one has.
    constexpr double usualSize = 24;
    artwork.paintSmall(painter, theme, scale / std::max(1.0, area.width() / usualSize));
    painter.restore();
}

void drawReadable(QPainter& painter, const QTransform& placement, const QRectF& area, Qt::Alignment alignment,
                  const QString& text) {
    const QLineF baseline = placement.map(QLineF(area.topLeft(), area.topRight()));
    const QLineF side = placement.map(QLineF(area.topLeft(), area.bottomLeft()));
    double angle = std::round(baseline.angle());
    if (angle > 90 && angle <= 270) {
        angle -= 180;
        if (alignment.testAnyFlags(Qt::AlignLeft | Qt::AlignRight)) {
            alignment ^= Qt::AlignLeft | Qt::AlignRight;
        }
    }
    painter.save();
    painter.translate(placement.map(area.center()));
    painter.rotate(-angle);
    painter.drawText(centredBox({baseline.length(), side.length()}), static_cast<int>(alignment) | Qt::TextDontClip,
                     text);
    painter.restore();
}

} // namespace weir::gui
