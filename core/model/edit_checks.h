// What an edit needs from beyond its own file, which a notation cannot know.
#pragma once

#include "core/model/edit.h"
#include "core/model/snapshot.h"

namespace weir::model {

/// The class that the edit changes. Throws an `Error` if the document has none of that name.
const ClassEntry& ownerIn(const Snapshot& snapshot, const Document& document, const Edit& edit);

/// Throws an `Error` if the class has, or inherits, a component or a class of this name, or if the name is empty.
void requireFreeName(const Snapshot& snapshot, const ClassEntry& owner, Name name);

/// The edit with what it leaves to the store filled in, and then those that follow from it. Throws an `Error` for one
/// that makes no sense in any notation.
std::vector<Edit> prepared(Edit edit, const Snapshot& snapshot, const Document& document);

} // namespace weir::model
