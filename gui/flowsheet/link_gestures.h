// The two gestures on links: drawing one from a pin, and pushing a stretch of one aside.
#pragma once

#include "gui/flowsheet/link_item.h"

namespace weir::gui {

class FlowsheetScene;

/// Shows itself on the scene for as long as it exists.
class LinkGesture {
public:
    virtual ~LinkGesture() = default;

    virtual void moveTo(QPointF pointer) = 0;
    /// What letting go here asks for, if anything.
    virtual std::vector<model::Edit> finish(Qt::KeyboardModifiers modifiers) = 0;
};

std::unique_ptr<LinkGesture> startLinking(FlowsheetScene& scene, PinRef from);
std::unique_ptr<LinkGesture> startRerouting(LinkItem& link, QPointF pointer);

/// The corners of a route as the model holds them: all but its two ends.
std::vector<model::Point> cornersOf(const QPolygonF& route);

} // namespace weir::gui
