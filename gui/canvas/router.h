// Routes links at right angles around symbols: an A* search on the grid that avoids bends, crossings and overlaps.
#pragma once

#include "gui/canvas/spatial_index.h"

#include <QPolygonF>

#include <span>

namespace weir::gui {

/// Where a link ends.
struct Anchor {
    QPointF point;
    /// The unit step along an axis by which a link leaves the point. Null if it may leave in any direction.
    QPoint direction;
};

struct Wire {
    Anchor from;
    Anchor to;
    /// Wires of one net may run on top of one another. Others never do, if they can help it.
    int net = 0;
};

class Router {
public:
    /// A route goes up to `detour` diagram units further to save one crossing.
    explicit Router(double detour = 100) : detour_(detour) {}

    void addObstacle(const QRectF& area);
    /// Makes later routes keep clear of one that is already drawn.
    void addRoute(const QPolygonF& route, int net);

    /// The corners of the best route, with both its ends. `passing` are further obstacles, for this route alone.
    QPolygonF route(const Wire& wire, std::span<const QRectF> passing = {}) const;
    /// Routes the short wires first, and adds each route. The result is in the order given.
    std::vector<QPolygonF> routeAll(std::span<const Wire> wires);

private:
    double detour_;
    SpatialIndex<bool> obstacles_;
    SpatialIndex<int> segments_;
};

/// The route through corners that the user fixed, with what it takes to keep every angle right.
QPolygonF routeThrough(const Wire& wire, const QPolygonF& corners);

/// The points at which three or more branches of these routes meet.
QPolygonF junctionsOf(std::span<const QPolygonF> routesOfOneNet);

} // namespace weir::gui
