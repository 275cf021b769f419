// The edits that make and reroute links, those of indexed modules and terminals among them.
#pragma once

#include "gui/flowsheet/link_item.h"

namespace weir::gui {

class FlowsheetScene;

/// If an end is one of an array, the user is first asked which, and the link is made when that is answered.
std::vector<model::Edit> linkBetween(FlowsheetScene& scene, const PinRef& from, const PinRef& to);

/// The `for` that holds the link and nothing else, or null.
const model::For<model::Equation>* loopOf(const LinkItem& link);
/// As the user types it: `r[k].n, r[k+1].p for k in 1:N-1`.
QString textOf(const LinkItem& link);
/// Lets the user type over that text.
void rewriteLink(FlowsheetScene& scene, const LinkItem& link);

/// Fixes the link's route. The branch of a link with several ends becomes a link of its own for it.
std::vector<model::Edit> routeAlong(const LinkItem& link, const QPolygonF& route);
/// The route as a Modelica file holds it for other tools, with its bends on their grid.
model::DrawnLine lineOf(const LinkItem& link, const QPolygonF& route);

} // namespace weir::gui
