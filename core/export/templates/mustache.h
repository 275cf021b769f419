// Renders one Mustache template. A name that the data lacks is an error, and a user's text is always escaped:
// `{{doc}}` by the language's escape `text`, and `{{doc.comment}}` by its escape `comment`.
#pragma once

#include "core/export/templates/data.h"
#include "core/export/templates/language.h"

namespace weir::exports {

/// Gives the template that `{{> name}}` stands for, or null.
using PartialSource = std::function<const SourceFile*(const std::string& name)>;

/// Throws an `Error` placed in the template.
std::string renderTemplate(const SourceFile& file, const PartialSource& partials, const Data& data,
                           const Language& language);

} // namespace weir::exports
