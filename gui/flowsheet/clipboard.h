// Copies parts and notes, with their values and the links between them, as the text that a `.weir` class would hold.
// So a copy can be pasted into another window, another notation or a text editor.
#pragma once

#include <QPointF>

namespace weir::gui {

class FlowsheetScene;

/// Whether there was something, and all of it could be copied.
bool copySelection(FlowsheetScene& scene);

/// With its middle at `at`, and with new names where the old are taken. What is pasted is selected.
void paste(FlowsheetScene& scene, QPointF at);

} // namespace weir::gui
