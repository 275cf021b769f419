// A link on a flowsheet, and the pins at its ends.
#pragma once

#include "gui/flowsheet/part_item.h"

namespace weir::gui {

/// A pin of a part on the diagram.
struct PinRef {
    PartItem* part = nullptr;
    std::size_t pin = 0;

    const Pin& operator*() const { return part->pins()[pin]; }
    NamePath path() const { return part->pathOf(pin); }
    WireItem::End end() const { return {part, part->anchorOf(pin)}; }
    /// In the diagram's coordinates.
    Anchor anchor() const { return {part->pos() + part->anchorOf(pin).point, part->anchorOf(pin).direction}; }
    bool operator==(const PinRef&) const = default;
};

/// Of a link with more than two ends, the branch from its first end to the one numbered `end`.
class LinkItem : public WireItem {
public:
    LinkItem(const model::LinkMember& member, std::size_t end, PinRef first, PinRef second, int net);

    /// The route that the model gives, or none. A Modelica line holds for as long as its ends are at the pins.
    QPolygonF givenRoute() const;
    /// Whether a Modelica `Line` is written for it.
    bool isAnnotated() const;
    void showReadings(const Readings& readings);

    const model::LinkMember member;
    const std::size_t end;
    const PinRef first;
    const PinRef second;
};

} // namespace weir::gui
