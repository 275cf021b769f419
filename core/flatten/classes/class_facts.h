// Following a class through its short definitions to what it really is.
#pragma once

#include "core/flatten/translation.h"

namespace weir::flatten {

/// Follows short definitions only, and never looks into a long class. So lookup may call it at any moment.
const ClassFacts& unwrap(Translation& translation, ClassNode& type);

/// Also sees through a long class that extends a primitive type.
const ClassFacts& factsOf(Translation& translation, ClassNode& type);

/// The instance in which the class's own elements are found, as in `Package.element`.
Instance& scopeOf(Translation& translation, ClassNode& type);

/// The type of the values that a component of this class has.
Type valueType(Translation& translation, ClassNode& type);

/// `A.B.C`, by where it is written.
std::string fullName(const ClassNode& type);

/// Whether `type` has all the public elements of `wanted`, so that it can stand in its place.
bool isSubtype(Translation& translation, ClassNode& type, ClassNode& wanted);

/// Fails, naming what is missing, unless `type` is a subtype of the constraint.
void checkConstraint(Translation& translation, ClassNode& type, ClassNode& constraint, SourceRange range);

} // namespace weir::flatten
