// What the user can ask of a flowsheet, each as one step of the history. A refusal is shown on the canvas.
#pragma once

#include "gui/session/location.h"

#include <QPointF>

#include <unordered_set>

namespace weir::gui {

class FlowsheetScene;
class Session;

/// How a class can be named here, and the edits that it takes first: those that make this file use the one that has it.
struct ClassUse {
    std::string name;
    std::vector<model::Edit> edits;
};

/// Throws an `Error` if the class cannot be seen from the subject, or that is read-only.
ClassUse useOf(const Session& session, const Subject& subject, const model::ClassEntry& wanted);
/// Throws an `Error` if the subject would contain itself with a part of this class.
void requireNoCircle(const Subject& subject, const model::ClassEntry& type);
/// Says so if the element is written in a superclass.
bool refusesInherited(FlowsheetScene& scene, const model::ClassEntry* supplier, const QString& what);

/// Adds a module, or a terminal, of that class under a free name, and selects it. A partial class is inherited instead.
void addPart(FlowsheetScene& scene, const Location& type, QPointF at);
void removeSelection(FlowsheetScene& scene);
void renamePart(FlowsheetScene& scene, Name name, Name to);
/// Each selected part about its own centre, clockwise.
void rotateSelection(FlowsheetScene& scene, double degrees);
/// Mirrors each selected part as it is seen, left to right or top to bottom.
void flipSelection(FlowsheetScene& scene, Qt::Orientation orientation);
/// Gives each selected part the size of its symbol again.
void resetSizes(FlowsheetScene& scene);
/// Forgets the corners that were fixed by hand in the selected links.
void rerouteSelection(FlowsheetScene& scene);
void layOutAgain(FlowsheetScene& scene);

/// The names in use in a class.
std::unordered_set<Name> namesIn(const Subject& subject);
/// `Tank` as `tank`, `PIDController` as `pidController`, in letters that the subject's notation allows.
std::string partStemOf(const Subject& subject, Name type);
/// `stem` with the lowest number that makes it none of `taken`.
Name freeName(const std::string& stem, const std::unordered_set<Name>& taken);

} // namespace weir::gui
