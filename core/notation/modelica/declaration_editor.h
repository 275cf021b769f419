// Changes what a Modelica declaration says besides its values: sizes, conditions, prefixes and redeclarations.
#pragma once

#include "core/model/edit.h"
#include "core/notation/modelica/token_editor.h"

namespace weir::notation::modelica {

/// `sharesClause` if other components are declared together with this one.
void reviseTraits(TokenEditor& text, const model::Component& component, const model::Traits& traits, bool sharesClause);

/// `place` is where the modifier would begin, and `path` leads from it. `kind` is given if a class is replaced.
/// Without a `type` the redeclaration goes.
void reviseRedeclaration(TokenEditor& text, const model::Modifier& modifier, std::uint32_t place,
                         std::span<const Name> path, const std::optional<std::string>& type,
                         std::optional<model::ClassKind> kind);

} // namespace weir::notation::modelica
