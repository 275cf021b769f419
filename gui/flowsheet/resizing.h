// The handles at the corners of the selected part or note and of the border, and dragging one of them.
#pragma once

#include "gui/flowsheet/gesture.h"

#include <memory>

class QPainter;

namespace weir::gui {

class FlowsheetScene;

void paintHandles(const FlowsheetScene& scene, QPainter& painter);
/// The cursor that tells of a handle at this point, if there is one.
std::optional<Qt::CursorShape> handleCursorAt(const FlowsheetScene& scene, QPointF point);
/// Null if there is no handle at this point. The opposite corner stays where it is.
std::unique_ptr<Gesture> startResizing(FlowsheetScene& scene, QPointF point);

} // namespace weir::gui
