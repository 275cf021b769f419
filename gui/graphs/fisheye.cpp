#include "gui/graphs/fisheye.h"

#include <algorithm>
#include <cmath>

namespace weir::gui {
namespace {

/// Of the room's width or height, whichever it reaches first.
constexpr double focusShare = 0.55;

struct Span {
    double first;
    double last;
};

/// The room on each side of the focus shrinks by the same factor.
Span enlarged(Span room, Span focus, double factor) {
    const double length = (focus.last - focus.first) * factor;
    const double before = focus.first - room.first;
    const double around = before + room.last - focus.last;
    const double first = room.first + (room.last - room.first - length) * before / around;
    return {first, first + length};
}

double bend(double value, Span room, Span focus, Span wide) {
    const auto between = [value](Span from, Span to) {
        return std::lerp(to.first, to.last, (value - from.first) / (from.last - from.first));
    };
    if (value <= room.first || value >= room.last) {
        return value;
    }
    return value < focus.first  ? between({room.first, focus.first}, {room.first, wide.first})
           : value > focus.last ? between({focus.last, room.last}, {wide.last, room.last})
                                : between(focus, wide);
}

Span across(const QRectF& area) {
    return {area.left(), area.right()};
}

Span down(const QRectF& area) {
    return {area.top(), area.bottom()};
}

} // namespace

Fisheye::Fisheye(const QRectF& room, const QRectF& focus) : room_(room), focus_(focus), enlarged_(focus) {
    const double factor = focusShare * std::min(room.width() / focus.width(), room.height() / focus.height());
    if (!focus.isEmpty() && factor > 1) {
        const Span x = enlarged(across(room), across(focus), factor);
        const Span y = enlarged(down(room), down(focus), factor);
        enlarged_ = {QPointF(x.first, y.first), QPointF(x.last, y.last)};
    }
}

QPointF Fisheye::map(QPointF point) const {
    return isFlat() ? point
                    : QPointF(bend(point.x(), across(room_), across(focus_), across(enlarged_)),
                              bend(point.y(), down(room_), down(focus_), down(enlarged_)));
}

} // namespace weir::gui
