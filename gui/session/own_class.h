// Makes classes in the user's files: a new one, a subclass of a library's, or a copy of one that can be changed.
// Each function throws an `Error` if the store refuses.
#pragma once

#include "gui/session/location.h"

namespace weir::gui {

class Session;

/// A new untitled file with one empty model.
Location newModelFile(Session& session);

/// An empty class at the top of the file.
Location newClass(Session& session, model::DocumentId document, Name name,
                  model::ClassKind kind = model::ClassKind::Module);

/// Beside the original if that is the user's, else in the user's latest file or in a new one.
Location subclassOf(Session& session, const model::ClassEntry& original, Name name);

/// The class's own text, comments and all, placed as a subclass would be. Away from its package, the names that it
/// took from there are written in full. If a library's class was reached through a module of the user's, that module
/// is given the copy, and the result leads there.
Location copyOf(Session& session, const Subject& original, Name name);

/// One step of the history in each file.
void removeClasses(Session& session, std::span<const model::ClassEntry* const> classes);

} // namespace weir::gui
