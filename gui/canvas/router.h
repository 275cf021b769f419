// Routes links at right angles around symbols: an A* search on the grid that avoids bends, crossings and overlaps.
#pragma once

#include "gui/canvas/spatial_index.h"

#include <QHash>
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

/// The outcome of each search by all that it depended on, so that after an edit only the wires near it are searched.
class RouteMemory {
public:
    /// The corners of a route, and its cost.
    using Outcome = std::pair<QPolygonF, float>;

    template <typename Search>
    Outcome recall(const QByteArray& circumstances, Search search) {
        const auto known = earlier_.constFind(circumstances);
        return *recent_.insert(circumstances, known != earlier_.cend() ? *known : search());
    }

    /// Forgets what has not been asked for since the last call.
    void age() { earlier_ = std::exchange(recent_, {}); }

private:
    QHash<QByteArray, Outcome> earlier_;
    QHash<QByteArray, Outcome> recent_;
};

class Router {
public:
    /// A route goes up to `detour` diagram units further to save one crossing. `memory` may be null.
    explicit Router(double detour = 100, RouteMemory* memory = nullptr) : detour_(detour), memory_(memory) {}

    void addObstacle(const QRectF& area);
    /// Makes later routes keep clear of one that is already drawn.
    void addRoute(const QPolygonF& route, int net);

    /// The corners of the best route, with both its ends. `passing` are further obstacles, for this route alone.
    QPolygonF route(const Wire& wire, std::span<const QRectF> passing = {}) const;
    /// Routes the short wires first, and adds each route. The result is in the order given.
    std::vector<QPolygonF> routeAll(std::span<const Wire> wires);

private:
    RouteMemory::Outcome search(const Wire& wire, const QRectF& area, std::span<const QRectF> passing) const;

    double detour_;
    RouteMemory* memory_;
    SpatialIndex<bool> obstacles_;
    SpatialIndex<int> segments_;
};

/// The route through corners that the user fixed, with what it takes to keep every angle right.
QPolygonF routeThrough(const Wire& wire, const QPolygonF& corners);

/// The points at which three or more branches of these routes meet.
QPolygonF junctionsOf(std::span<const QPolygonF> routesOfOneNet);

} // namespace weir::gui
