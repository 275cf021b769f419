// What the user can ask of a chart's diagram, each as one step of the history. A refusal is shown on the canvas.
#pragma once

#include "core/model/edit.h"
#include "gui/chart/step_item.h"

#include <unordered_set>

namespace weir::gui {

class ChartScene;

/// One end of a link that is being drawn: a port of a step, or a transition.
struct LinkEnd {
    const ChartItem* item = nullptr;
    Port port;

    const StepItem* step() const { return dynamic_cast<const StepItem*>(item); }
    Anchor anchor() const { return {item->pos() + port.anchor.point, port.anchor.direction}; }
};

/// Between two steps it inserts a transition, and asks for its condition. Otherwise the transition gets one more step.
void link(ChartScene& scene, const LinkEnd& from, const LinkEnd& to);
/// Adds a transition and a step after `from`, and asks for the condition, the name and the actions in turn.
/// Without a place the step goes below.
void appendStep(ChartScene& scene, const LinkEnd& from, std::optional<QPointF> at = {});
/// After the selected step or transition, after several steps as their join, or else after the last step.
void appendToSelection(ChartScene& scene);

void removeSelection(ChartScene& scene);
/// Gives the item a place, or leaves that to the layout.
model::Edit placing(const ChartScene& scene, const ChartItem& item, std::optional<model::Point> at);
model::Edit renaming(const ChartScene& scene, const ChartItem& item, Name to);
void layOutAgain(ChartScene& scene);

/// Those that are seen from the level on display.
std::unordered_set<Name> namesSeenIn(const ChartScene& scene);

} // namespace weir::gui
