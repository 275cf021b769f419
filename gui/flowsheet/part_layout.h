// Finds places for the parts of a flowsheet that have none, for its border, for its links and for every label.
#pragma once

#include "gui/canvas/clearance.h"
#include "gui/flowsheet/border_item.h"
#include "gui/flowsheet/link_item.h"

namespace weir::gui {

/// Where each part would be if the whole flowsheet were laid out anew.
std::vector<QPointF> layOutParts(std::span<PartItem* const> parts, std::span<LinkItem* const> links);

/// Gives a place to each part that has none and is not on the border: the one that `known` has for it, or else a free
/// one, which is added there. A few go beside what they are linked to; many are laid out as a graph.
void placeParts(std::span<PartItem* const> parts, std::span<LinkItem* const> links,
                std::unordered_map<Name, QPointF>& known);

/// The border that the class or a superclass gives, or else one around the modules.
std::unique_ptr<BorderItem> borderOf(const Subject& subject, std::span<PartItem* const> parts);
/// Those without a position are spread evenly along their side.
void placeOnBorder(std::span<PartItem* const> parts, const BorderItem& border);

/// Gives each link its route, and marks where links branch.
void routeLinks(std::span<NodeItem* const> nodes, std::span<LinkItem* const> links, RouteMemory& memory);

/// Puts each name where it covers no symbol, no link, no other name and nothing else that `clearance` knows of.
void placeLabels(std::span<PartItem* const> parts, std::span<LinkItem* const> links, Clearance clearance);

} // namespace weir::gui
