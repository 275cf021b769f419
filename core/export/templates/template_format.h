// The formats that are folders of templates: those that Weir ships, and a user's own.
#pragma once

#include "core/export/description/description.h"
#include "core/export/format.h"

namespace weir::exports {

/// Gives fields to add to the description.
using Supplement = std::function<Data::Fields(const Request&, const Subject&, const Language&)>;

/// Translates the model and renders the templates of this name. The request's own templates come before shipped ones.
Format::Writer templateWriter(std::string name, Supplement supplement = {});

/// Appends a format for each language in the user's folder, which is one language or holds several, unless `formats`
/// has one of its name. Throws an `Error` of usage if there is no such folder.
void addOwnFormats(const std::string& folder, std::vector<Format>& formats);

} // namespace weir::exports
