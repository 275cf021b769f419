#include "gui/graphs/explorer_painting.h"

#include "gui/canvas/grid.h"
#include "gui/flowsheet/part_item.h"
#include "gui/style/wording.h"

#include <QPainter>
#include <QStyleOptionGraphicsItem>

namespace weir::gui {
namespace {

/// However close an outer level comes, its wires are drawn no thicker than at this zoom.
constexpr double mostWireZoom = 1.6;
/// Closer than this, the labels and symbols of an outer level are only in the way.
constexpr double mostItemZoom = 60;

/// Moves the start of a route to `start`, and the corner after it along, so that the route stays at right angles.
void reattach(QPolygonF& route, QPointF start) {
    const bool isLevel = std::abs(route[1].x() - route[0].x()) >= std::abs(route[1].y() - route[0].y());
    (isLevel ? route[1].ry() : route[1].rx()) = isLevel ? start.y() : start.x();
    route[0] = start;
}

QPolygonF bentRoute(const ExplorerLevel& level, const WireItem& wire) {
    QPolygonF route = wire.route();
    if (!level.isBent() || route.size() < 2) {
        return route;
    }
    const QPointF start = level.placementOf(boxOf(*wire.from().node)).map(route.front());
    const QPointF end = level.placementOf(boxOf(*wire.to().node)).map(route.back());
    if (route.size() == 2) {
        route.insert(1, 2, (route[0] + route[1]) / 2);
    }
    for (QPointF& corner : route) {
        corner = level.bent(corner);
    }
    reattach(route, start);
    std::reverse(route.begin(), route.end());
    reattach(route, end);
    std::reverse(route.begin(), route.end());
    return route;
}

/// From a pin that faces `outwards`, a short way in, then sideways, and then on to `end`.
QPolygonF elbow(QPointF pin, QPoint outwards, QPointF end) {
    const QPointF turn = pin + (end - pin) / 4;
    return outwards.x() != 0 ? QList{pin, {turn.x(), pin.y()}, {turn.x(), end.y()}, end}
                             : QList{pin, {pin.x(), turn.y()}, {end.x(), turn.y()}, end};
}

const PartItem* asModule(const NodeItem& node) {
    const auto* part = dynamic_cast<const PartItem*>(&node);
    return part != nullptr && part->member().role == model::Role::Module ? part : nullptr;
}

} // namespace

ExplorerPainting::ExplorerPainting(QPainter& painter, const QRectF& window, const Theme& theme,
                                   const Readings& readings, const relations::LinkNetwork::Distances* distances)
    : painter_(painter), base_(painter.worldTransform()), window_(window), theme_(theme), readings_(readings),
      distances_(distances) {}

void ExplorerPainting::paint(ExplorerLevel& top, const QTransform& placement) {
    painter_.save();
    painter_.setRenderHints(QPainter::Antialiasing | QPainter::TextAntialiasing);
    paintLevel(top, placement, {});
    painter_.restore();
}

void ExplorerPainting::paintLevel(ExplorerLevel& level, const QTransform& placement, const std::string& prefix) {
    DiagramScene& scene = level.scene();
    if (&Theme::of(scene.palette()) != &theme_) {
        scene.setPalette(theme_.palette());
    }
    scene.showReadings(readings_);
    std::vector<const NodeItem*> opened;
    for (QGraphicsItem* item : level.items()) {
        const auto* node = dynamic_cast<const NodeItem*>(item);
        if (!item->isVisible()) {
            continue;
        }
        if (auto* wire = dynamic_cast<WireItem*>(item)) {
            paintWire(level, *wire, placement);
        } else if (node == nullptr) {
            paintItem(*item, level.placementOf(item->sceneBoundingRect()) * placement);
        } else if (const QRectF frame = placement.mapRect(level.frameOf(*node));
                   frame.intersects(window_) && isLargeEnoughToOpen(frame.size()) && level.inside(*node) != nullptr) {
            opened.push_back(node);
        } else {
            paintItem(*item, level.placementOf(boxOf(*node)) * placement);
            if (asModule(*node) != nullptr) {
                paintDistance(frame, prefix + dotted(node->path()), false);
            }
        }
    }
    for (const NodeItem* node : opened) {
        paintOpened(level, *node, placement, prefix + dotted(node->path()));
    }
    level.forgetUnseen();
}

void ExplorerPainting::paintItem(QGraphicsItem& item, const QTransform& placement) {
    if (placement.m11() < mostItemZoom && placement.mapRect(item.sceneBoundingRect()).intersects(window_)) {
        QStyleOptionGraphicsItem option;
        option.exposedRect = item.boundingRect();
        painter_.save();
        painter_.setWorldTransform(item.sceneTransform() * placement * base_);
        item.paint(&painter_, &option, nullptr);
        painter_.restore();
    }
}

/// The item is lent another route for as long as it is painted.
void ExplorerPainting::paintWire(const ExplorerLevel& level, WireItem& wire, const QTransform& placement) {
    const double excess = std::max(1.0, placement.m11() / mostWireZoom);
    if (!level.isBent() && excess == 1) {
        paintItem(wire, placement);
        return;
    }
    const QPolygonF route = wire.route();
    const QPolygonF junctions = wire.junctions();
    const QTransform spread = QTransform::fromScale(excess, excess);
    QPolygonF moved;
    for (const QPointF& junction : junctions) {
        moved << level.bent(junction);
    }
    wire.setRoute(spread.map(bentRoute(level, wire)));
    wire.setJunctions(spread.map(moved));
    paintItem(wire, spread.inverted() * placement);
    wire.setRoute(route);
    wire.setJunctions(junctions);
}

void ExplorerPainting::paintOpened(ExplorerLevel& level, const NodeItem& node, const QTransform& placement,
                                   const std::string& path) {
    const QRectF frame = placement.mapRect(level.frameOf(node));
    ExplorerLevel& inner = *level.inside(node);
    // Only what is near the window is handed to Qt, whose rasteriser has a limited range.
    painter_.setPen(QPen(theme_.tint(theme_.ink, 0.55), 1.2));
    painter_.setBrush(theme_.paper);
    painter_.drawRoundedRect(frame & grown(window_, 20), 6, 6);
    if (asModule(node) != nullptr) {
        paintDistance(frame, path, true);
        paintPins(level, node, placement, inner);
    }
    const PartItem* part = asModule(node);
    const QString name = toQt(node.path().back());
    const QFont font = diagramFont(12, QFont::DemiBold);
    if (const QRectF title(frame.topLeft() + QPointF(9, 3), QSizeF(frame.width() - 18, 18));
        title.intersects(window_)) {
        const QRectF rest = title.adjusted(QFontMetricsF(font).horizontalAdvance(name) + 8, 0, 0, 0);
        painter_.setFont(font);
        painter_.setPen(theme_.ink);
        painter_.drawText(title, Qt::AlignLeft | Qt::AlignVCenter, name);
        painter_.setFont(diagramFont());
        painter_.setPen(theme_.muted);
        painter_.drawText(
            rest, Qt::AlignLeft | Qt::AlignVCenter,
            painter_.fontMetrics().elidedText(part != nullptr ? toQt(part->member().type->definition->name) : "",
                                              Qt::ElideRight, qRound(rest.width())));
    }
    paintLevel(inner, level.outwards(node, inner) * placement, path + '.');
}

/// A dotted line leads from each pin on the frame to the same terminal on the diagram inside.
void ExplorerPainting::paintPins(const ExplorerLevel& level, const NodeItem& node, const QTransform& placement,
                                 const ExplorerLevel& inner) {
    const PartItem& part = *asModule(node);
    const QTransform ofPins = part.sceneTransform() * level.placementOf(boxOf(part)) * placement;
    const QTransform ofInside = level.outwards(part, inner) * placement;
    for (std::size_t pin = 0; pin < part.pins().size(); ++pin) {
        const QPointF outer = ofPins.map(part.anchorOf(pin).point);
        const QColor colour =
            part.pins()[pin].colour.isValid() ? theme_.adapted(part.pins()[pin].colour) : theme_.muted;
        if (!part.hasPin(pin) || !grown(window_, 4 * window_.width()).contains(outer)) {
            continue;
        }
        if (const NodeItem* terminal = inner.scene().findNode({part.pins()[pin].name})) {
            painter_.setPen(QPen(theme_.tint(colour, 0.7), 1.2, Qt::DotLine));
            painter_.drawPolyline(
                elbow(outer, part.anchorOf(pin).direction, ofInside.map(inner.frameOf(*terminal).center())));
        }
        painter_.setPen(QPen(colour, 1.4));
        painter_.setBrush(theme_.paper);
        painter_.drawEllipse(outer, 4, 4);
    }
}

/// The nearer, the stronger its wash. What cannot be reached fades.
void ExplorerPainting::paintDistance(const QRectF& frame, const std::string& path, bool isOpened) {
    if (distances_ == nullptr || !grown(frame, 20).intersects(window_)) {
        return;
    }
    const QRectF area = grown(frame, isOpened ? 0 : 4) & grown(window_, 20);
    const auto found = distances_->find(path);
    if (found == distances_->end()) {
        QColor veil = theme_.paper;
        veil.setAlpha(isOpened ? 0 : 170);
        painter_.fillRect(area, veil);
        return;
    }
    const double strength = 1 / (1 + 0.6 * found->second);
    QColor wash = theme_.warning;
    wash.setAlphaF(static_cast<float>(isOpened ? 0 : 0.45 * strength));
    painter_.setPen(QPen(theme_.tint(theme_.warning, 0.3 + 0.7 * strength), 1 + 1.5 * strength));
    painter_.setBrush(wash);
    painter_.drawRoundedRect(area, 6, 6);
    if (frame.width() + frame.height() > 30) {
        const QRectF badge = centredBox({found->second > 99 ? 28.0 : 18.0, 18}).translated(area.topRight());
        painter_.setPen(Qt::NoPen);
        painter_.setBrush(theme_.ink);
        painter_.drawRoundedRect(badge, 9, 9);
        painter_.setPen(theme_.paper);
        painter_.setFont(diagramFont(11, QFont::DemiBold));
        painter_.drawText(badge, Qt::AlignCenter, QString::number(found->second));
    }
}

} // namespace weir::gui
