// What MDL says of a class or a slot beyond what the rest of the class model holds (the ProMoT manual, sections 3 to
// 6). A class with an `Entity` follows ProMoT's rules, and is lowered to an ordinary class before it runs.
#pragma once

#include "core/base/diagnostic.h"
#include "core/model/class.h"

#include <array>

namespace weir::model {

/// The first four are the basic classes, from one of which every entity descends. No file defines them.
enum class EntityKind { Module, Terminal, Variable, Equation, Link };

enum class SystemType { State, Input, Output, Help, StructureParameter, IntegerParameter, RealParameter, Index };

/// Where a positive flux goes, as seen from the module that has it.
enum class FluxDirection { In, Out };

enum class Report { All, Lumped, Distributed, None };

// The words for these, in the order of their values.
constexpr std::array<std::string_view, 5> entityKindWords{"module", "terminal", "variable", "equation", "link"};
constexpr std::array<std::string_view, 8> systemTypeWords{
    "state", "input", "output", "help", "structure-parameter", "integer-parameter", "real-parameter", "index"};
constexpr std::array<std::string_view, 2> fluxDirectionWords{"in", "out"};
constexpr std::array<std::string_view, 4> reportWords{"all", "lumped", "distributed", "none"};

constexpr std::string_view wordOf(EntityKind kind) {
    return entityKindWords[static_cast<std::size_t>(kind)];
}
constexpr std::string_view wordOf(SystemType type) {
    return systemTypeWords[static_cast<std::size_t>(type)];
}
constexpr std::string_view wordOf(FluxDirection direction) {
    return fluxDirectionWords[static_cast<std::size_t>(direction)];
}
constexpr std::string_view wordOf(Report report) {
    return reportWords[static_cast<std::size_t>(report)];
}

/// One dimension, with the variable that runs through it.
struct IndexRange {
    Name index;
    ExpressionPtr lower;
    ExpressionPtr upper;
    SourceRange range; ///< Of the index's name.
};

/// Holds only what is stated in this one place; the rest is inherited. In its expressions `t` is the time, and
/// `parent` is the container.
struct Entity {
    EntityKind kind = EntityKind::Module;
    std::vector<IndexRange> indices;

    std::optional<SystemType> systemType;
    std::optional<FluxDirection> direction;
    std::optional<Report> report;
    std::optional<bool> staysState; ///< `dont-optimize`.
    ExpressionPtr absoluteError;
    ExpressionPtr relativeError;

    std::string linkColour;
    /// Options for DIVA, and `model-name`. They are kept, and have no effect.
    std::vector<Property> keptOptions;

    // Of a class.
    Modifier attributes; ///< Of a class of variables: its value, `min`, `max` and `unit`.
    Placement placement; ///< Of a class of terminals: where a terminal lies unless its slot says otherwise.
    /// Why the definition is wrong. It keeps its name, so that a use of it can be told why it fails.
    std::vector<Diagnostic> faults;

    // Of a slot: the class that it names, if any, and what it adds to that class or overrides in it.
    std::optional<TypeName> isA;
    std::vector<Component> parts;
    std::vector<Equation> equations;
    std::vector<Property> properties;
    std::string icon;
    /// No text holds it. Such a link stands for a weak terminal, so that the diagram shows what that refers to. In a
    /// lowered class, such a variable only passes on the value of another.
    bool isImplied = false;
};

/// The warning that a file gets for a wrong definition, since its other definitions can still be used.
inline Diagnostic unusable(Name name, Diagnostic fault) {
    fault.severity = Severity::Warning;
    fault.message = (name.empty() ? "this definition" : name.text()) + " cannot be used: " + fault.message;
    return fault;
}

} // namespace weir::model
