#include "gui/canvas/clearance.h"

#include "gui/canvas/grid.h"

#include <array>
#include <limits>

namespace weir::gui {
namespace {

/// Centred on a side first, then towards the corners, which links along the middle leave free.
std::array<QPointF, 12> placesAround(const QRectF& owner, QSizeF size, double gap) {
    const double left = owner.left() - size.width() - 1.5 * gap;
    const double right = owner.right() + 1.5 * gap;
    const double above = owner.top() - size.height() - gap;
    const double below = owner.bottom() + gap;
    const QPointF middle = owner.center();
    const double centredX = middle.x() - size.width() / 2;
    const double centredY = middle.y() - size.height() / 2;
    const double beforeX = middle.x() - size.width() - 2 * gap;
    return {QPointF(centredX, below),
            {centredX, above},
            {right, centredY},
            {left, centredY},
            {middle.x() + 2 * gap, below},
            {middle.x() + 2 * gap, above},
            {beforeX, below},
            {beforeX, above},
            {right, middle.y() - size.height() - gap},
            {right, middle.y() + gap},
            {left, middle.y() - size.height() - gap},
            {left, middle.y() + gap}};
}

} // namespace

void Clearance::occupy(const QRectF& area) {
    taken_.add(area, true);
}

void Clearance::occupy(const QPolygonF& route) {
    for (qsizetype index = 1; index < route.size(); ++index) {
        occupy(grown(QRectF(route[index - 1], route[index]).normalized(), 3));
    }
}

bool Clearance::isFree(const QRectF& area) const {
    return coveredBy(area) == 0;
}

double Clearance::coveredBy(const QRectF& area) const {
    double covered = 0;
    taken_.forEachIn(area, [&](const QRectF& other, bool) {
        const QRectF common = other & area;
        covered += common.width() * common.height();
    });
    return covered;
}

QRectF Clearance::placeLabel(const QRectF& owner, QSizeF size) const {
    QRectF best;
    double least = std::numeric_limits<double>::infinity();
    for (const double gap : {6.0, 14.0, 24.0}) {
        for (const QPointF& corner : placesAround(owner, size, gap)) {
            const QRectF place(corner, size);
            const double covered = coveredBy(place);
            if (covered == 0) {
                return place;
            }
            if (covered < least) {
                least = covered;
                best = place;
            }
        }
    }
    return best;
}

QPointF Clearance::shiftToFree(const QRectF& area) const {
    constexpr int farthest = 2000;
    for (int steps = 0; steps < farthest; steps += 2) {
        for (const QPointF direction : {QPointF(1, 0), {0, 1}, {1, 1}, {-1, 0}, {0, -1}}) {
            if (const QPointF shift = direction * steps * gridStep; isFree(area.translated(shift))) {
                return shift;
            }
        }
    }
    return {};
}

} // namespace weir::gui
