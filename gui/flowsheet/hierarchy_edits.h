// Edits that change what a flowsheet is made of, or how it nests. Each is one step of the history.
#pragma once

#include "gui/flowsheet/link_item.h"

namespace weir::gui {

class FlowsheetScene;

/// Links and values that still fit are kept. The canvas says which did not.
void changeClass(FlowsheetScene& scene, Name part, const Location& type);

/// Moves the selected modules into a new class, which takes their place. Each link that leaves them gets a terminal.
void makeModule(FlowsheetScene& scene, Name className);

/// Gives the class a terminal, input or output of its own like this pin, and links the two.
std::vector<model::Edit> bringOut(const Subject& subject, const PinRef& pin, QPointF at);

} // namespace weir::gui
