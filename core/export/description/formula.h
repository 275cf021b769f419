// Expressions as a reader wants to see them: whole, with the model's own names, in a language's operators.
#pragma once

#include "core/analysis/dae.h"
#include "core/export/templates/language.h"

namespace weir::exports {

/// The variable's name under the escape `symbol`, in the form `references.symbol` if the language has one.
Phrase symbolOf(const analysis::Dae& dae, flat::VariableId id, const Language& language);

/// An operation for which the language has no form is written as a call. Past some hundreds of operations the rest is
/// left out, as `literals.ellipsis`.
Phrase formulaOf(const analysis::Dae& dae, flat::ExpressionId id, const Language& language);

} // namespace weir::exports
