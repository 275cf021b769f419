#include "gui/canvas/router.h"

#include "gui/canvas/grid.h"

#include <array>
#include <limits>
#include <numeric>
#include <queue>

namespace weir::gui {
namespace {

// Costs, in steps of the grid.
constexpr float bendCost = 4;
constexpr float overlapCost = 40;
constexpr float obstacleCost = 200;
constexpr float crowdingCost = 0.6F;
constexpr float sharedStepCost = 0.9F;
/// Only breaks ties, so that a route with two bends makes them half way.
constexpr float offCentreCost = 0.004F;

/// A search over more cells than this would be felt as a delay.
constexpr double mostCells = 160'000;

constexpr std::array<QPoint, 4> headings{QPoint(1, 0), QPoint(0, 1), QPoint(-1, 0), QPoint(0, -1)};

bool isLevel(QPointF from, QPointF to) {
    return std::abs(from.y() - to.y()) < 0.01;
}

bool isUpright(QPointF from, QPointF to) {
    return std::abs(from.x() - to.x()) < 0.01;
}

/// Without repeated points, and without those that lie within a straight stretch.
QPolygonF simplified(const QPolygonF& route) {
    QPolygonF result;
    for (const QPointF& point : route) {
        const qsizetype size = result.size();
        if (size >= 1 && isLevel(result.back(), point) && isUpright(result.back(), point)) {
            continue;
        }
        if (size >= 2 && ((isLevel(result[size - 2], point) && isLevel(result.back(), point)) ||
                          (isUpright(result[size - 2], point) && isUpright(result.back(), point)))) {
            result.removeLast();
        }
        result << point;
    }
    return result;
}

QPointF stubOf(const Anchor& anchor) {
    return anchor.point + QPointF(anchor.direction) * gridStep;
}

/// Two bends half way, whatever lies there.
QPolygonF plainRoute(const Wire& wire) {
    const QPointF from = stubOf(wire.from);
    const QPointF to = stubOf(wire.to);
    const QPointF middle = (from + to) / 2;
    const bool startsLevel = wire.from.direction.y() == 0;
    return simplified(
        QList{wire.from.point, from, startsLevel ? QPointF(middle.x(), from.y()) : QPointF(from.x(), middle.y()),
              startsLevel ? QPointF(middle.x(), to.y()) : QPointF(to.x(), middle.y()), to, wire.to.point});
}

/// Shifts the first stretch of a route on the grid sideways, onto an end that lies off it.
void pullTo(QPolygonF& route, QPointF end) {
    if (isLevel(route[0], route[1])) {
        route[1].setY(end.y());
    } else {
        route[1].setX(end.x());
    }
    route[0] = end;
}

/// The part of the grid in which one wire is routed.
class Maze {
public:
    Maze(const QRectF& area, float crossingCost)
        : crossingCost_(crossingCost), origin_(snapped(area.topLeft())), width_(qRound(area.width() / gridStep) + 2),
          height_(qRound(area.height() / gridStep) + 2), cells_(static_cast<std::size_t>(width_) * height_) {}

    void block(const QRectF& area) {
        forEachCell(grown(area, 1.5 * gridStep), [](Cell& cell) { cell.isCrowded = true; });
        forEachCell(grown(area, 0.4 * gridStep), [](Cell& cell) { cell.isBlocked = true; });
    }

    void occupy(const QRectF& segment, bool isOwnNet) {
        const std::size_t axis = segment.width() >= segment.height() ? 0 : 1;
        forEachCell(grown(segment, 0.49 * gridStep),
                    [&](Cell& cell) { (isOwnNet ? cell.isShared : cell.isTaken)[axis] = true; });
    }

    /// The corners of the cheapest route on the grid, and its cost.
    std::pair<QPolygonF, float> solve(const Wire& wire) {
        start_ = cellAt(stubOf(wire.from));
        goal_ = cellAt(stubOf(wire.to));
        costs_.assign(cells_.size() * 4, std::numeric_limits<float>::infinity());
        previous_.assign(cells_.size() * 4, -1);
        for (int heading = 0; heading < 4; ++heading) {
            if (wire.from.direction.isNull() || wire.from.direction == headings[heading]) {
                reach(start_, heading, 0, -1);
            }
        }
        int best = -1;
        float bestCost = std::numeric_limits<float>::infinity();
        while (!open_.empty() && open_.top().estimate < bestCost) {
            const Candidate next = open_.top();
            open_.pop();
            if (next.cost > costs_[next.state]) {
                continue;
            }
            const QPoint heading = headings[next.state % 4];
            if (cellOf(next.state) != goal_) {
                expand(next.state);
            } else if (heading != wire.to.direction) {
                const bool bends = !wire.to.direction.isNull() && heading != -wire.to.direction;
                if (const float cost = next.cost + (bends ? costOfBend(goal_) : 0); cost < bestCost) {
                    best = next.state;
                    bestCost = cost;
                }
            }
        }
        return {trace(best, wire), bestCost};
    }

private:
    struct Cell {
        bool isBlocked = false;
        bool isCrowded = false;
        std::array<bool, 2> isTaken{}; ///< By another net: along x, along y.
        std::array<bool, 2> isShared{};
    };

    struct Candidate {
        float estimate;
        float cost;
        int state; ///< A cell, and the heading with which it was entered.
        bool operator<(const Candidate& other) const { return estimate > other.estimate; }
    };

    template <typename Visit>
    void forEachCell(const QRectF& area, Visit visit) {
        const QRectF own = area.translated(-origin_);
        const auto first = [](double at, int size) {
            return static_cast<int>(std::clamp<double>(std::ceil(at / gridStep), 0, size));
        };
        const auto last = [](double at, int size) {
            return static_cast<int>(std::clamp<double>(std::floor(at / gridStep), -1, size - 1));
        };
        for (int y = first(own.top(), height_); y <= last(own.bottom(), height_); ++y) {
            for (int x = first(own.left(), width_); x <= last(own.right(), width_); ++x) {
                visit(cells_[y * width_ + x]);
            }
        }
    }

    QPoint cellAt(QPointF point) const { return ((snapped(point) - origin_) / gridStep).toPoint(); }
    QPoint cellOf(int state) const { return {state / 4 % width_, state / 4 / width_}; }
    QPointF pointOf(QPoint cell) const { return origin_ + QPointF(cell) * gridStep; }

    float costOfBend(QPoint cell) const {
        return bendCost + offCentreCost * static_cast<float>(std::min(std::abs(2 * cell.x() - start_.x() - goal_.x()),
                                                                      std::abs(2 * cell.y() - start_.y() - goal_.y())) +
                                                             (2 * cell - start_ - goal_).manhattanLength());
    }

    void reach(QPoint cell, int heading, float cost, int from) {
        const int state = (cell.y() * width_ + cell.x()) * 4 + heading;
        if (cost < costs_[state]) {
            costs_[state] = cost;
            previous_[state] = from;
            const QPoint left = goal_ - cell;
            const bool mustBend = (heading % 2 == 0 ? left.y() : left.x()) != 0;
            open_.push({cost + sharedStepCost * static_cast<float>(left.manhattanLength()) + (mustBend ? bendCost : 0),
                        cost, state});
        }
    }

    void expand(int state) {
        const QPoint here = cellOf(state);
        for (const int turn : {0, 1, 3}) {
            const int heading = (state + turn) % 4;
            const QPoint there = here + headings[heading];
            if (there.x() < 0 || there.y() < 0 || there.x() >= width_ || there.y() >= height_) {
                continue;
            }
            const Cell& cell = cells_[there.y() * width_ + there.x()];
            const int axis = heading % 2;
            const float step = (cell.isShared[axis] ? sharedStepCost : 1) + (turn != 0 ? costOfBend(here) : 0) +
                               (cell.isBlocked && there != goal_ ? obstacleCost : 0) +
                               (cell.isCrowded ? crowdingCost : 0) + (cell.isTaken[axis] ? overlapCost : 0) +
                               (cell.isTaken[1 - axis] ? crossingCost_ : 0);
            reach(there, heading, costs_[state] + step, state);
        }
    }

    QPolygonF trace(int state, const Wire& wire) const {
        if (state < 0) {
            return {};
        }
        QPolygonF route{pointOf(goal_ - wire.to.direction)};
        for (; state >= 0; state = previous_[state]) {
            route << pointOf(cellOf(state));
        }
        route << pointOf(start_ - wire.from.direction);
        std::reverse(route.begin(), route.end());
        return simplified(route);
    }

    float crossingCost_;
    QPointF origin_;
    int width_;
    int height_;
    std::vector<Cell> cells_;
    QPoint start_;
    QPoint goal_;
    std::vector<float> costs_;
    std::vector<int> previous_;
    std::priority_queue<Candidate> open_;
};

bool facesClosely(const Wire& wire) {
    const QPointF gap = wire.to.point - wire.from.point;
    return (isLevel(gap, {}) || isUpright(gap, {})) && gap.manhattanLength() <= 2 * gridStep;
}

} // namespace

void Router::addObstacle(const QRectF& area) {
    obstacles_.add(area, true);
}

void Router::addRoute(const QPolygonF& route, int net) {
    for (qsizetype index = 1; index < route.size(); ++index) {
        segments_.add(QRectF(route[index - 1], route[index]), net);
    }
}

RouteMemory::Outcome Router::search(const Wire& wire, const QRectF& area, std::span<const QRectF> passing) const {
    std::vector<QRectF> obstacles(passing.begin(), passing.end());
    std::array<std::vector<QRectF>, 2> lines; // Of other nets, and of the wire's own.
    obstacles_.forEachIn(grown(area, 3 * gridStep),
                         [&](const QRectF& obstacle, bool) { obstacles.push_back(obstacle); });
    segments_.forEachIn(grown(area, 2 * gridStep),
                        [&](const QRectF& line, int net) { lines[net == wire.net ? 1 : 0].push_back(line); });
    const auto solve = [&] {
        Maze maze(area, static_cast<float>(detour_ / gridStep));
        std::ranges::for_each(obstacles, [&](const QRectF& obstacle) { maze.block(obstacle); });
        std::ranges::for_each(lines[0], [&](const QRectF& line) { maze.occupy(line, false); });
        std::ranges::for_each(lines[1], [&](const QRectF& line) { maze.occupy(line, true); });
        return maze.solve(wire);
    };
    if (memory_ == nullptr) {
        return solve();
    }
    QByteArray circumstances;
    const auto note = [&](const auto& items) {
        const std::size_t size = items.size() * sizeof(items[0]);
        circumstances.append(reinterpret_cast<const char*>(&size), sizeof size);
        circumstances.append(reinterpret_cast<const char*>(items.data()), static_cast<qsizetype>(size));
    };
    note(
        std::array<QPointF, 5>{wire.from.point, wire.from.direction, wire.to.point, wire.to.direction, area.topLeft()});
    note(obstacles);
    note(lines[0]);
    note(lines[1]);
    return memory_->recall(circumstances, solve);
}

QPolygonF Router::route(const Wire& wire, std::span<const QRectF> passing) const {
    if (facesClosely(wire)) {
        return QList{wire.from.point, wire.to.point};
    }
    QPolygonF best;
    // Most routes stay near their ends. One that finds no clear way there is given more room.
    for (const double margin : {6 * gridStep, 40 * gridStep}) {
        const QRectF area = grown(QRectF(wire.from.point, wire.to.point).normalized(), margin);
        if (!(area.width() * area.height() < mostCells * gridStep * gridStep)) {
            break;
        }
        const auto [corners, cost] = search(wire, area, passing);
        best = corners;
        if (cost < static_cast<float>((wire.to.point - wire.from.point).manhattanLength() / gridStep) + overlapCost) {
            break;
        }
    }
    if (best.size() <= 2) {
        return plainRoute(wire);
    }
    pullTo(best, wire.from.point);
    std::reverse(best.begin(), best.end());
    pullTo(best, wire.to.point);
    std::reverse(best.begin(), best.end());
    return best;
}

std::vector<QPolygonF> Router::routeAll(std::span<const Wire> wires) {
    // The way out of each end is kept free for the wire that needs it.
    for (const Wire& wire : wires) {
        for (const Anchor& end : {wire.from, wire.to}) {
            addRoute(QList{end.point, stubOf(end)}, wire.net);
        }
    }
    std::vector<std::size_t> order(wires.size());
    std::iota(order.begin(), order.end(), 0);
    const auto length = [&](std::size_t index) {
        return (wires[index].to.point - wires[index].from.point).manhattanLength();
    };
    std::stable_sort(order.begin(), order.end(),
                     [&](std::size_t left, std::size_t right) { return length(left) < length(right); });
    std::vector<QPolygonF> routes(wires.size());
    for (const std::size_t index : order) {
        routes[index] = route(wires[index]);
        addRoute(routes[index], wires[index].net);
    }
    return routes;
}

QPolygonF routeThrough(const Wire& wire, const QPolygonF& corners) {
    QPolygonF route{wire.from.point};
    for (qsizetype index = 0; index < corners.size(); ++index) {
        const QPointF last = route.back();
        const bool startsLevel = index > 0 || wire.from.direction.y() == 0;
        route << (startsLevel ? QPointF(corners[index].x(), last.y()) : QPointF(last.x(), corners[index].y()))
              << corners[index];
    }
    const QPointF last = route.back();
    const QPointF end = wire.to.point;
    route << (wire.to.direction.y() == 0 ? QPointF(last.x(), end.y()) : QPointF(end.x(), last.y())) << end;
    return simplified(route);
}

QPolygonF junctionsOf(std::span<const QPolygonF> routesOfOneNet) {
    SpatialIndex<bool> segments;
    for (const QPolygonF& route : routesOfOneNet) {
        for (qsizetype index = 1; index < route.size(); ++index) {
            segments.add(QRectF(route[index - 1], route[index]), true);
        }
    }
    const auto isOnNet = [&](QPointF point) {
        bool isOn = false;
        segments.forEachIn(grown(QRectF(point, point), 0.1), [&](const QRectF&, bool) { isOn = true; });
        return isOn;
    };
    QPolygonF junctions;
    for (const QPolygonF& route : routesOfOneNet) {
        for (qsizetype index = 1; index + 1 < route.size(); ++index) {
            const auto branches = std::count_if(headings.begin(), headings.end(),
                                                [&](QPoint heading) { return isOnNet(route[index] + heading); });
            if (branches >= 3) {
                junctions << route[index];
            }
        }
    }
    return junctions;
}

} // namespace weir::gui
