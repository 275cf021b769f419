// The border of a flowsheet, on which the class's own terminals stand as they do on its symbol.
#pragma once

#include "core/model/geometry.h"
#include "gui/canvas/router.h"

#include <QGraphicsItem>

namespace weir::gui {

class BorderItem : public QGraphicsItem {
public:
    BorderItem(const QRectF& area, bool isShown);

    const QRectF& area() const { return area_; }
    bool isShown() const { return isShown_; }
    /// Shows it for the length of a gesture that could end on it.
    void reveal(bool isRevealed);

    /// Whether it can be seen, and a terminal that is let go here would stick to it.
    bool attracts(QPointF point) const;
    /// The side and the position nearest to the point, on the grid.
    model::Placement nearestTo(QPointF point) const;
    /// Those straight out from a pin.
    model::Placement facing(const Anchor& pin) const;
    QPointF pointOf(model::Side side, double position) const;

    QRectF boundingRect() const override;
    QPainterPath shape() const override { return {}; }
    void paint(QPainter* painter, const QStyleOptionGraphicsItem* option, QWidget* widget) override;

private:
    QRectF area_;
    bool isShown_;
    bool isRevealed_ = false;
};

model::Side sideFacing(QPoint direction);
/// The side of `area` and the position on it that are nearest to the point, on the grid.
model::Placement placeOnEdge(const QRectF& area, QPointF point);

} // namespace weir::gui
