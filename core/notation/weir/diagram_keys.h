// The keys `border` and `notes`, which belong to a class's diagram as a whole: how they are read, written and changed.
#pragma once

#include "core/notation/weir/class_patch.h"
#include "core/notation/weir/fields.h"
#include "core/notation/weir/writing.h"

namespace weir::notation::weir_format {

void readDiagram(Fields& fields, model::Class& definition);
void writeDiagram(Keys& keys, const model::Class& definition);

void change(ClassPatch target, const model::edit::AddNote& edit);
void change(ClassPatch target, const model::edit::SetNote& edit);
void change(ClassPatch target, const model::edit::SetBorder& edit);

} // namespace weir::notation::weir_format
