#include "gui/flowsheet/link_item.h"

#include "core/model/entity.h"
#include "gui/canvas/grid.h"
#include "gui/style/wording.h"
#include "gui/symbol/annotation.h"

namespace weir::gui {
namespace {

const model::Modifier* lineAnnotationOf(const model::LinkMember& member) {
    return member.isEnclosed ? nullptr
                             : member.supplier->definition->equations[member.equation].annotation.find("Line");
}

WireItem::Style styleOf(const model::LinkMember& member, const PinRef& first, const PinRef& second) {
    const auto isSignal = [](const PinRef& pin) {
        const model::Role role = (*pin).name.empty() ? pin.part->member().role : (*pin).role;
        return role != model::Role::Terminal && !(*pin).artwork;
    };
    if (isSignal(first) || isSignal(second)) {
        return {.width = 1.1, .isSignal = true};
    }
    const PartValues constants;
    const Attributes line(lineAnnotationOf(member), constants);
    const double width = (*first).artwork ? std::clamp(3 * line.number("thickness", 0.25), 1.0, 6.0) : 1.8;
    if (const model::Entity* slot = member.supplier->definition->equations[member.equation].entity.get()) {
        const QColor ofTerminal = (*first).colour.isValid() ? (*first).colour : (*second).colour;
        return {slot->linkColour.empty() ? ofTerminal : QColor(toQt(slot->linkColour)), width};
    }
    return {line.colour("color").value_or((*first).colour), width};
}

} // namespace

LinkItem::LinkItem(const model::LinkMember& member, std::size_t end, PinRef first, PinRef second, int net)
    : WireItem(first.end(), second.end(), net, styleOf(member, first, second)), member(member), end(end), first(first),
      second(second) {
    setFlag(ItemIsSelectable);
}

bool LinkItem::isAnnotated() const {
    return lineAnnotationOf(member) != nullptr;
}

QPolygonF LinkItem::givenRoute() const {
    const Wire wire = this->wire();
    const PartValues constants;
    const Attributes line(lineAnnotationOf(member), constants);
    QPolygonF points = (line.pose() * fromModelica()).map(line.points("points"));
    if (points.size() >= 2) {
        const auto isAt = [](QPointF point, const Anchor& pin) {
            return (point - pin.point).manhattanLength() < gridStep;
        };
        if (isAt(points.back(), wire.from)) {
            std::reverse(points.begin(), points.end());
        }
        return isAt(points.front(), wire.from) && isAt(points.back(), wire.to) ? points : QPolygonF();
    }
    QPolygonF corners;
    for (const model::Point& corner : member.link->route) {
        corners << QPointF(corner.x, corner.y);
    }
    return corners.empty() || end > 1 ? QPolygonF() : routeThrough(wire, corners);
}

void LinkItem::showReadings(const Readings& readings) {
    if ((*first).isBoolean) {
        setLit(readings.value(dotted(first.path())).value_or(0) != 0);
    }
}

} // namespace weir::gui
