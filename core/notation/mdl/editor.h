// Turns edits into the smallest changes of an `.mdl` text. One that would make a definition wrong is refused.
#pragma once

#include "core/model/notation.h"

namespace weir::notation::mdl {

TextChanges changesFor(const model::Document& document, std::span<const model::Edit> edits);
TextChanges respell(const model::Document& document, std::span<const model::Respelling> names);

} // namespace weir::notation::mdl
