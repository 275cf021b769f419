// Writes the clauses of a class in Modelica's syntax. None has a semicolon at its end, and one of several lines is
// indented as if its first began at the margin.
#pragma once

#include "core/model/class.h"

namespace weir::notation::modelica {

std::string typeText(const model::TypeName& type);
/// In brackets; empty for none.
std::string dimensionsText(const model::Expressions& dimensions);
/// What follows the word `import`.
std::string importText(const model::Import& import);
std::string iteratorsText(std::span<const model::Iterator> iterators);

/// One argument of a modifier, such as `each final k = 1`.
std::string argumentText(const model::ElementModifier& element);
/// `(a = 1, b(start = 2)) = value`, with no space before it.
std::string modifierText(const model::Modifier& modifier);
/// What stands within the brackets of an annotation. A long one takes several lines.
std::string annotationText(const model::Modifier& annotation);
/// The description string and the annotation, each with a space before it.
std::string descriptionText(const std::string& doc, const model::Modifier& annotation = {});

/// With all its prefixes but `protected`, and with its constraint and its description.
std::string declarationText(const model::Component& component);
/// Up to the class's name: `partial operator record`.
std::string classPrefixText(const model::Class& definition);
/// The prefixes that an element has within a class, each with a space after it.
std::string prefixText(const model::ElementPrefixes& prefixes);
/// ` constrainedby Base(...)`, or nothing.
std::string constraintText(const model::ElementPrefixes& prefixes);
/// Of a class in any form that has `=`, without its description.
std::string shortClassText(const model::Class& definition);
/// `y = f(x, n)`; empty for the default call.
std::string callText(const model::ExternalCall& external);

/// A link of several ends becomes several `connect`, parted by semicolons.
std::string equationText(const model::Equation& equation);
/// Their ranges are offsets in this text. Throws an `Error`.
std::vector<model::Equation> equationsIn(const std::string& text);
/// One equation as a user typed it, without its semicolon, and sure to end where it seems to. Throws an `Error`.
std::string checkedEquation(const std::string& text);
std::string statementText(const model::Statement& statement);

/// Each line but an empty one moves right by one level.
std::string indented(std::string_view lines);

} // namespace weir::notation::modelica
