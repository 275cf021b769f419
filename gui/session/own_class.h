// Makes classes in the user's files: a new one, a subclass of a library's, or a copy of one that can be changed.
// Each function throws an `Error` if the store refuses.
#pragma once

#include "gui/session/location.h"

namespace weir::gui {

class Session;

/// A new untitled file with one empty model.
Location newModelFile(Session& session);

/// An empty class at the top of the file.
Location newClass(Session& session, model::DocumentId document, Name name);

/// In the user's latest file, or in a new one.
Location subclassOf(Session& session, const model::ClassEntry& original);

/// The class's own text, comments and all, with the names that it took from its package written in full. If it was
/// reached through a module of the user's, that module is given the copy, and the result leads there.
Location copyOf(Session& session, const Subject& original);

} // namespace weir::gui
