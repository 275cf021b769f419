#include "gui/flowsheet/part_layout.h"

#include "core/model/border.h"
#include "gui/canvas/geometry.h"
#include "gui/canvas/graph_layout.h"
#include "gui/canvas/grid.h"
#include "gui/session/subject_members.h"

#include <map>
#include <unordered_map>
#include <unordered_set>

namespace weir::gui {
namespace {

constexpr int physicalWeight = 10;
constexpr double usualDetour = 100;

/// Positive where things leave: an output, or a terminal on the right or at the bottom.
int outwardness(const PinRef& pin) {
    const model::Role role = (*pin).role;
    const QPoint direction = pin.anchor().direction;
    return role == model::Role::Output ? 2 : role == model::Role::Input ? -2 : direction.x() + direction.y();
}

QRectF roomFor(const PartItem& part) {
    return grown(part.body(), 2 * gridStep).translated(part.pos());
}

/// Opposite the pin of a part that has its place, with the link between them straight.
QPointF placeFacing(const PinRef& own, const PinRef& other) {
    const Anchor anchor = other.anchor();
    return snapped(anchor.point + QPointF(anchor.direction) * 6 * gridStep - own.end().anchor.point);
}

void placeLooseParts(std::span<PartItem* const> loose, std::span<PartItem* const> parts,
                     std::span<LinkItem* const> links) {
    std::unordered_set<const PartItem*> waiting(loose.begin(), loose.end());
    const bool areMany = 2 * loose.size() > parts.size();
    const std::vector<QPointF> centres = areMany ? layOutParts(parts, links) : std::vector<QPointF>();
    Clearance clearance;
    QRectF all;
    for (std::size_t index = 0; index < parts.size(); ++index) {
        if (!waiting.contains(parts[index])) {
            clearance.occupy(roomFor(*parts[index]));
            all |= roomFor(*parts[index]);
        } else if (areMany) {
            parts[index]->setPos(centres[index]);
        }
    }
    std::unordered_map<const PartItem*, std::vector<std::pair<PinRef, PinRef>>> neighbours;
    for (const LinkItem* link : areMany ? std::span<LinkItem* const>() : links) {
        neighbours[link->first.part].emplace_back(link->first, link->second);
        neighbours[link->second.part].emplace_back(link->second, link->first);
    }
    for (PartItem* part : loose) {
        if (!areMany) {
            const auto& linked = neighbours[part];
            const auto near = std::find_if(linked.begin(), linked.end(),
                                           [&](const auto& ends) { return !waiting.contains(ends.second.part); });
            part->setPos(near != linked.end()
                             ? placeFacing(near->first, near->second)
                             : snapped(all.bottomLeft() - part->body().topLeft() + QPointF(2, 3) * gridStep));
        }
        part->setPos(part->pos() + clearance.shiftToFree(roomFor(*part)));
        clearance.occupy(roomFor(*part));
        waiting.erase(part);
    }
}

} // namespace

std::vector<QPointF> layOutParts(std::span<PartItem* const> parts, std::span<LinkItem* const> links) {
    std::unordered_map<const PartItem*, std::size_t> numbers;
    std::vector<QSizeF> sizes;
    for (const PartItem* part : parts) {
        numbers.emplace(part, sizes.size());
        const QSizeF body = part->body().size();
        sizes.emplace_back(std::max(body.width(), part->labelSize().width()) + gridStep, body.height() + gridStep);
    }
    std::vector<GraphEdge> edges;
    int uprightness = 0;
    for (const LinkItem* link : links) {
        const bool isForward = outwardness(link->first) >= outwardness(link->second);
        const int weight = (*link->first).role == model::Role::Terminal && (*link->second).role == model::Role::Terminal
                               ? physicalWeight
                               : 1;
        edges.push_back({numbers[(isForward ? link->first : link->second).part],
                         numbers[(isForward ? link->second : link->first).part], weight});
        for (const PinRef& pin : {link->first, link->second}) {
            uprightness += pin.anchor().direction.y() != 0 ? weight : -2 * weight;
        }
    }
    return layOutGraph(sizes, edges, uprightness > 0 ? Qt::Vertical : Qt::Horizontal);
}

void placeParts(std::span<PartItem* const> parts, std::span<LinkItem* const> links,
                std::unordered_map<Name, QPointF>& known) {
    std::vector<PartItem*> inner;
    std::vector<PartItem*> loose;
    for (PartItem* part : parts) {
        if (part->isOnBorder()) {
            continue;
        }
        inner.push_back(part);
        if (const auto place = known.find(part->name()); !part->isPlaced() && place != known.end()) {
            part->setPos(place->second);
        } else if (!part->isPlaced()) {
            loose.push_back(part);
        }
    }
    if (!loose.empty()) {
        std::vector<LinkItem*> within;
        std::ranges::copy_if(links, std::back_inserter(within), [](const LinkItem* link) {
            return !link->first.part->isOnBorder() && !link->second.part->isOnBorder();
        });
        placeLooseParts(loose, inner, within);
    }
    for (const PartItem* part : loose) {
        known[part->name()] = part->pos();
    }
}

std::unique_ptr<BorderItem> borderOf(const Subject& subject, std::span<PartItem* const> parts) {
    std::optional<model::Area> given;
    for (const model::ClassEntry* entry : model::lineageOf(*subject.snapshot, *subject.entry)) {
        given = given ? given : entry->definition->border;
    }
    const bool isNeeded = std::ranges::any_of(parts, &PartItem::isOnBorder);
    if (isModelica(*subject.entry)) {
        return std::make_unique<BorderItem>(toQt(given.value_or(model::standardBorder)),
                                            isNeeded ||
                                                (subject.isEditable && std::ranges::any_of(parts, &PartItem::isPort)));
    }
    if (given) {
        return std::make_unique<BorderItem>(toQt(*given), isNeeded || subject.entry->definition->border);
    }
    QRectF all;
    for (const PartItem* part : parts) {
        all |= part->isOnBorder() ? QRectF() : part->body().translated(part->pos());
    }
    const QRectF around = all.isNull() ? QRectF(60, 60, 480, 320) : grown(all, 6 * gridStep);
    return std::make_unique<BorderItem>(QRectF(snapped(around.topLeft()), snapped(around.bottomRight())), isNeeded);
}

void placeOnBorder(std::span<PartItem* const> parts, const BorderItem& border) {
    std::map<model::Side, std::vector<PartItem*>> sides;
    for (PartItem* part : parts) {
        if (part->isOnBorder()) {
            sides[*part->placement().side].push_back(part);
        }
    }
    for (const auto& [side, ports] : sides) {
        double number = 0;
        for (PartItem* port : ports) {
            const double even = ++number / static_cast<double>(ports.size() + 1);
            port->setPos(border.pointOf(side, port->placement().position.value_or(even)));
        }
    }
}

void routeLinks(std::span<NodeItem* const> nodes, std::span<LinkItem* const> links, RouteMemory& memory) {
    std::unordered_map<int, std::vector<LinkItem*>> nets;
    for (LinkItem* link : links) {
        link->setRoute(link->givenRoute());
        nets[link->wire().net].push_back(link);
    }
    routeWires(nodes, std::vector<WireItem*>(links.begin(), links.end()), Router(usualDetour, &memory));
    memory.age();
    for (const auto& [net, members] : nets) {
        if (members.size() > 1) {
            std::vector<QPolygonF> routes;
            std::ranges::transform(members, std::back_inserter(routes), &LinkItem::route);
            members.back()->setJunctions(junctionsOf(routes));
        }
    }
}

void placeLabels(std::span<PartItem* const> parts, std::span<LinkItem* const> links, Clearance clearance) {
    for (const PartItem* part : parts) {
        for (const auto& [area, name] : part->pinNames()) {
            clearance.occupy(area.translated(part->pos()));
        }
        clearance.occupy(grown(part->body(), 2).translated(part->pos()));
        for (std::size_t pin = 0; pin < part->pins().size(); ++pin) {
            const Anchor anchor = part->anchorOf(pin);
            // Also the way out of a free pin, so that a name does not jump aside when the pin is linked.
            const QPointF point = part->pos() + anchor.point;
            clearance.occupy(QPolygonF(QList{point, point + QPointF(anchor.direction) * gridStep}));
        }
    }
    for (const LinkItem* link : links) {
        clearance.occupy(link->route());
    }
    for (PartItem* part : parts) {
        if (const QSizeF size = part->labelSize(); !size.isEmpty()) {
            const QRectF place = clearance.placeLabel(part->body().translated(part->pos()), size);
            clearance.occupy(grown(place, 2));
            part->setLabel(place.translated(-part->pos()));
        }
    }
}

} // namespace weir::gui
