// Edits that change what a flowsheet is made of, or how it nests. Each is one step of the history.
#pragma once

#include "gui/flowsheet/link_item.h"

#include <unordered_set>

namespace weir::gui {

class FlowsheetScene;
class Session;

/// Links and values that still fit are kept. The canvas says which did not. An inherited part is redeclared.
void changeClass(FlowsheetScene& scene, Name part, const Location& type);

/// The edits that make the subject a subclass of this class. It takes the place of those that it inherits from itself,
/// unless they are given values. Throws an `Error` if it cannot be.
std::vector<model::Edit> inheritance(const Session& session, const Subject& subject,
                                     const model::ClassEntry& superclass);

/// A terminal, input or output that is like the pin and named after it, for a class that has the `taken` names.
std::vector<model::Edit> terminalLike(const Subject& subject, const PinRef& pin, const NamePath& owner,
                                      const model::Placement& placement, std::unordered_set<Name>& taken);

/// Gives the class a terminal, input or output of its own like this pin, and links the two.
std::vector<model::Edit> bringOut(const FlowsheetScene& scene, const PinRef& pin, const model::Placement& placement);

} // namespace weir::gui
