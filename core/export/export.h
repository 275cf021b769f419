// The table of formats, and an export from request to files: what the command line and the window both call.
#pragma once

#include "core/export/format.h"

namespace weir::exports {

/// In the order in which they are offered. `templates` is the user's own folder of templates, or empty.
std::vector<Format> allFormats(const std::string& templates = {});

/// Throws an `Error` of usage if no format has this name.
Format findFormat(std::string_view name, const std::string& templates = {});

/// Touches no file. Nothing if there are errors, or if it was stopped. Any thread may call it, and it throws nothing.
std::optional<Files> exportFiles(const Format& format, const Request& request, Diagnostics& diagnostics,
                                 const std::stop_token& stop = {});

} // namespace weir::exports
