// Adds, changes and removes the equations of a class, be they a list, a map from names, or one text.
#pragma once

#include "core/notation/weir/class_patch.h"

namespace weir::notation::weir_format {

void change(ClassPatch target, const model::edit::AddEquation& edit);
void change(ClassPatch target, const model::edit::SetEquation& edit);

} // namespace weir::notation::weir_format
