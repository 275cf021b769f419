// Changes the notes of a Modelica class, which are the `Text` items of its `Diagram` annotation.
#pragma once

#include "core/model/edit.h"
#include "core/notation/modelica/modifier_editor.h"

namespace weir::notation::modelica {

// Each makes its change within the list of graphics. If the whole list must come or go, it returns that setting.

Settings addNote(TokenEditor& text, const model::Class& definition, const model::edit::AddNote& edit);
Settings reviseNote(TokenEditor& text, const model::Class& definition, const model::edit::SetNote& edit);

} // namespace weir::notation::modelica
