// Finds places for the parts of a flowsheet that have none, and for every label.
#pragma once

#include "gui/flowsheet/link_item.h"

namespace weir::gui {

/// Where each part would be if the whole flowsheet were laid out anew.
std::vector<QPointF> layOutParts(std::span<PartItem* const> parts, std::span<LinkItem* const> links);

/// Moves the `loose` parts to free places. A few go beside what they are linked to; many are laid out as a graph.
void placeLooseParts(std::span<PartItem* const> loose, std::span<PartItem* const> parts,
                     std::span<LinkItem* const> links);

/// Puts each name where it covers no symbol, no link and no other name.
void placeLabels(std::span<PartItem* const> parts, std::span<LinkItem* const> links);

} // namespace weir::gui
