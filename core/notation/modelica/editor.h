// What each edit means for the text of a Modelica file.
#pragma once

#include "core/model/notation.h"

namespace weir::notation::modelica {

/// As `Notation::changesFor`.
TextChanges changesFor(const model::Document& document, std::span<const model::Edit> edits);

/// As `Notation::respell`. The name after a class's `end` follows that of the class.
TextChanges respell(const model::Document& document, std::span<const model::Respelling> names);

} // namespace weir::notation::modelica
