// What the user can ask of a flowsheet, each as one step of the history. A refusal is shown on the canvas.
#pragma once

#include "gui/session/location.h"

#include <QPointF>

#include <unordered_set>

namespace weir::gui {

class FlowsheetScene;

/// The name by which the class can be made a part here. Nothing if it cannot, and then the canvas says why.
std::optional<std::string> partTypeName(FlowsheetScene& scene, const Location& type);
/// Adds a module, or a terminal, of that class under a free name, and selects it.
void addPart(FlowsheetScene& scene, const Location& type, QPointF at);
void removeSelection(FlowsheetScene& scene);
void renamePart(FlowsheetScene& scene, Name name, Name to);
/// Each selected part about its own centre, clockwise.
void rotateSelection(FlowsheetScene& scene, double degrees);
/// Mirrors each selected part as it is seen, left to right or top to bottom.
void flipSelection(FlowsheetScene& scene, Qt::Orientation orientation);
/// Forgets the corners that were fixed by hand in the selected links.
void rerouteSelection(FlowsheetScene& scene);
void layOutAgain(FlowsheetScene& scene);

/// The names in use in a class.
std::unordered_set<Name> namesIn(const Subject& subject);
/// `Tank` as `tank`, `PIDController` as `pidController`.
std::string partStemOf(Name type);
/// `stem` with the lowest number that makes it none of `taken`.
Name freeName(const std::string& stem, const std::unordered_set<Name>& taken);

} // namespace weir::gui
