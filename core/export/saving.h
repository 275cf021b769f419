// Puts an export on disk: all of it or none, and never over a folder that Weir did not write.
#pragma once

#include "core/export/format.h"

namespace weir::exports {

/// In a folder, lists the files that Weir wrote there, each with a checksum.
constexpr std::string_view inventoryName = ".weir-export";

/// Whether `path` is to be the one file itself, and not a folder. So it is too for a format that is a folder, if that
/// would hold only one file and `path` has that file's suffix.
bool isSavedAsFile(const Format& format, const Files& files, const std::string& path);

/// A folder must be new, empty, or an earlier export. That export's files are replaced, and others there are left
/// alone; one that was edited since is kept under another name, with a warning. Throws an `Error` if nothing is saved.
void save(const Format& format, const Files& files, const std::string& path, Diagnostics& diagnostics);

} // namespace weir::exports
