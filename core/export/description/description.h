// The one language-neutral description of a translated model, which all templates are given: variables and values,
// equations by component and in computing order, and the routines of a program. docs/templates.md lists its names.
#pragma once

#include "core/export/description/subject.h"
#include "core/export/templates/data.h"
#include "core/export/templates/language.h"

namespace weir::exports {

/// Its parts are worked out as templates ask for them, so both arguments must outlive it. Asking throws an `Error`
/// that names the element, if the language cannot say something that the model holds.
Data describe(const Subject& subject, const Language& language);

} // namespace weir::exports
