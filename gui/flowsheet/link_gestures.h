// The two gestures on links: drawing one from a pin, and pushing a stretch of one aside.
#pragma once

#include "gui/flowsheet/gesture.h"
#include "gui/flowsheet/link_item.h"

namespace weir::gui {

class FlowsheetScene;

std::unique_ptr<Gesture> startLinking(FlowsheetScene& scene, PinRef from);
std::unique_ptr<Gesture> startRerouting(LinkItem& link, QPointF pointer);

} // namespace weir::gui
