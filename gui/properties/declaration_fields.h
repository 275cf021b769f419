// The fields for what a part is, apart from its values: its size, its condition, its place on the symbol, and the
// classes of what is replaceable within it.
#pragma once

#include "core/model/members.h"
#include "gui/properties/fields.h"

namespace weir::gui {

/// None unless the subject declares the part itself, and can be edited.
std::vector<Field> declarationFields(const Subject& subject, const model::Member& part);

/// Of the module at `prefix`, or with an empty prefix of what the subject inherits.
std::vector<Field> replacementFields(const Subject& subject, const model::ClassEntry& type, const NamePath& prefix);

// Each of these is of one of the subject's own components.

Field sizeField(const Subject& subject, const model::Component& component);
Field sideField(const Subject& subject, const model::Component& component);
/// With an empty name, of the class itself.
Field descriptionField(const Subject& subject, Name component, const std::string& doc);

} // namespace weir::gui
