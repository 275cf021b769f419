// The value that a name such as `tank[i].port.q` stands for.
#pragma once

#include "core/flatten/classes/part.h"
#include "core/flatten/expressions/environment.h"

namespace weir::flatten {

using Parts = std::span<const model::ReferencePart>;

/// Where a reference has got to once the classes at its head are passed.
struct Head {
    Element element;
    Parts parts; ///< From the one that names `element`.
};

/// Passes packages and other classes. It stops at a member, an enumeration, or the last name.
/// The element is empty if the first name is not declared.
Head findHead(Translation& translation, const Environment& environment, const model::Reference& reference);

const Value* iteratorValue(const Environment& environment, const model::Reference& reference);

[[noreturn]] void failOnName(Translation& translation, const Environment& environment,
                             const model::ReferencePart& part);

Value evaluateReference(Translation& translation, const Environment& environment, const model::Reference& reference);

/// Applies the subscripts of the first part, and then the further parts as fields.
Value selectWithin(Translation& translation, const Environment& environment, const Value& value, Parts parts);

/// The variables of a primitive member of the model, symbolic even if they are constants.
Value variablesOf(Translation& translation, Member& member);

/// One element of a member of the model: a variable, or a record of all the variables of an instance.
Value valueOfElement(Translation& translation, const Part& part);

/// The member of the model that a reference names, whatever subscripts its last part has. Null if it names anything
/// else, or leads through a slice. None of that member's dimensions is evaluated.
Member* memberNamed(Translation& translation, const Environment& environment, const model::Reference& reference);

/// The Boolean or enumeration type that an expression names, if it does.
std::optional<Type> ordinalTypeNamed(Translation& translation, const Environment& environment,
                                     const model::Expression& expression);

} // namespace weir::flatten
