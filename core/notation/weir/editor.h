// What each edit means for the YAML of a `.weir` file.
#pragma once

#include "core/model/edit.h"
#include "core/notation/weir/yaml_patch.h"

namespace weir::notation::weir_format {

/// `root` is a patch of the document's text. Throws an `Error` if the edit cannot be made.
void applyEdit(const model::Edit& edit, const model::Document& document, yaml::Patch& root);

} // namespace weir::notation::weir_format
