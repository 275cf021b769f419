// What a gesture asks of a document. The file's notation turns each edit into the smallest change of its text.
//
// `owner` is always the full name of a class of that document. Values, class names and link ends are given as they
// would be typed, in Modelica's syntax.
#pragma once

#include "core/model/document.h"

namespace weir::model {

/// What a component is to the user. In a `.weir` file, the section that holds it.
enum class Role { Constant, Parameter, Variable, Input, Output, Terminal, Module };

struct ChartChange;

/// What a declaration says besides its class and its values.
struct Traits {
    std::vector<std::string> dimensions;
    std::string condition; ///< Empty if it has none.
    Coupling coupling = Coupling::Potential;
    bool isInner = false;
    bool isOuter = false;

    bool operator==(const Traits&) const = default;
};

Traits traitsOf(const Component& component);

/// A link as the view draws it. Only a notation whose files must hold that for other tools has a use for it.
struct DrawnLine {
    std::vector<Point> points; ///< With both its ends. Empty if they are not known.
    std::string colour;        ///< `#rrggbb`, or empty.
};

namespace edit {

/// The files whose classes this one sees, relative to it.
struct SetUses {
    NamePath owner; ///< Empty.
    std::vector<std::string> paths;
};

struct AddClass {
    NamePath owner; ///< Empty for the top of the file.
    Name name;
    ClassKind kind = ClassKind::Module;
    std::vector<std::string> superclasses;
};

struct RemoveClass {
    NamePath owner;
};

/// Its uses in the open files follow.
struct RenameClass {
    NamePath owner;
    Name to;
};

struct AddSuperclass {
    NamePath owner;
    std::string type;
};

struct RemoveSuperclass {
    NamePath owner;
    std::size_t index = 0;
};

struct AddComponent {
    NamePath owner;
    Name name;
    Role role = Role::Module;
    std::string type;
    Placement placement;
};

/// The component leaves each link of its class, and a link with fewer than two ends left goes too.
struct RemoveComponent {
    NamePath owner;
    Name name;
};

/// Its uses in the open files follow.
struct RenameComponent {
    NamePath owner;
    Name name;
    Name to;
};

/// Gives a component another class.
struct SetType {
    NamePath owner;
    Name name;
    std::string type;
};

/// Only what differs from the present traits is written.
struct SetTraits {
    NamePath owner;
    Name name;
    Traits traits;
};

/// Gives another class to a replaceable part or class: an inherited one (`pump`), or one of a module (`tank.Medium`).
struct Redeclare {
    NamePath owner;
    NamePath path;
    std::optional<std::string> type; ///< Nothing takes away what `owner` says, so that the inherited class holds.
    // The store fills these in.
    std::optional<ClassKind> kind; ///< If it is a class that is replaced.
    std::size_t superclass = 0;    ///< Through which the first name is inherited, if it is.
};

/// Moves, rotates, flips or resizes. Only what differs from the present placement is written.
struct PlaceComponent {
    NamePath owner;
    Name name;
    Placement placement;
};

struct AddLink {
    NamePath owner;
    std::vector<std::string> ends; ///< Such as `tank.bottom` or `r[2].p`.
    std::vector<Point> route;
    std::string loop; ///< Such as `k in 2:N`, or empty.
    DrawnLine line;
};

struct RemoveLink {
    NamePath owner;
    std::size_t equation = 0;       ///< Its place among the class's own `equations`.
    std::optional<std::size_t> end; ///< If given, and two ends would be left, only this one goes.
};

struct RouteLink {
    NamePath owner;
    std::size_t equation = 0;
    std::vector<Point> route; ///< Empty leaves the route to the view.
    DrawnLine line;
};

struct AddEquation {
    NamePath owner;
    std::string text; ///< One equation, without its semicolon.
    Name name;        ///< May be empty. A notation whose equations have no names drops it.
};

/// Of an equation that is no link.
struct SetEquation {
    NamePath owner;
    std::size_t equation = 0;        ///< Its place among the class's own `equations`.
    std::optional<std::string> text; ///< Nothing removes it.
};

struct AddNote {
    NamePath owner;
    std::string text;
    Area area;
};

/// Only what differs is written. An empty text removes the note.
struct SetNote {
    NamePath owner;
    std::size_t index = 0;
    std::string text;
    Area area;
};

/// Gives a value as seen from `owner`: to its own or an inherited parameter (`area`), to an attribute (`h.start`,
/// `h.unit`, which takes a string in double quotes), or to something within a module (`tank.h.start`).
struct SetValue {
    NamePath owner;
    NamePath path;
    std::optional<std::string> value; ///< Nothing takes away what `owner` says, so that the inherited value holds.
    std::size_t superclass = 0;       ///< Through which the first name is inherited, if it is. The store fills it in.
    std::vector<Role> roles;          ///< Of the components along the path, as far as they are known. Likewise.
};

struct SetDoc {
    NamePath owner;
    Name component; ///< Empty for the class itself.
    std::string doc;
};

struct SetIcon {
    NamePath owner;
    std::string icon; ///< As `Class::icon`. Empty takes it away.
};

struct SetBorder {
    NamePath owner;
    Area border;
};

struct SetExperiment {
    NamePath owner;
    Experiment experiment;
};

/// Moves a step, a procedure or a workspace of a chart.
struct PlaceStep {
    NamePath owner;
    NamePath step; ///< The macro steps, procedures and workspaces around it, then its own name.
    Placement placement;
};

struct PlaceTransition {
    NamePath owner;
    NamePath container; ///< The macro steps, procedures and workspaces around it.
    std::size_t index = 0;
    Placement placement;
};

/// Any other change of a chart. `chart_change.h` has the kinds.
struct ChangeChart {
    NamePath owner;
    NamePath container; ///< The macro steps, procedures and workspaces around what is changed.
    std::shared_ptr<const ChartChange> change;
};

} // namespace edit

using Edit = std::variant<edit::SetUses, edit::AddClass, edit::RemoveClass, edit::RenameClass, edit::AddSuperclass,
                          edit::RemoveSuperclass, edit::AddComponent, edit::RemoveComponent, edit::RenameComponent,
                          edit::SetType, edit::SetTraits, edit::Redeclare, edit::PlaceComponent, edit::AddLink,
                          edit::RemoveLink, edit::RouteLink, edit::AddEquation, edit::SetEquation, edit::AddNote,
                          edit::SetNote, edit::SetValue, edit::SetDoc, edit::SetIcon, edit::SetBorder,
                          edit::SetExperiment, edit::PlaceStep, edit::PlaceTransition, edit::ChangeChart>;

const NamePath& ownerOf(const Edit& edit);

/// A verb phrase for the Edit menu, such as "Move tank1".
std::string labelOf(const Edit& edit);

/// Whether the edit leaves all that a model computes as it was.
bool changesOnlyLayout(const Edit& edit);

} // namespace weir::model
