// A lens that enlarges one box of a diagram and squeezes the rest into the room that is left. It bends x and y each on
// its own, so lines at right angles stay so, and nothing leaves the room or changes its order.
#pragma once

#include <QRectF>

namespace weir::gui {

class Fisheye {
public:
    /// It changes nothing.
    Fisheye() = default;
    Fisheye(const QRectF& room, const QRectF& focus);

    bool isFlat() const { return focus_ == enlarged_; }
    QPointF map(QPointF point) const;

private:
    QRectF room_;
    QRectF focus_;
    QRectF enlarged_;
};

} // namespace weir::gui
