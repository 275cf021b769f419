// Reading and writing whole files. Each failure is an `Error` that names the file and the cause.
#pragma once

#include "core/base/encoding.h"

namespace weir {

/// In any encoding. Refuses a file past the limit on size, and one that is no text.
DecodedText readTextFile(const std::string& path);

/// Either the file has all the new bytes afterwards, or it is as it was. Links and permissions are kept.
void writeFileAtomically(const std::string& path, std::string_view bytes);

/// The absolute path without links or dots: the same for every way of naming one file, which need not exist.
std::string canonicalPath(const std::string& path);

/// Where `relative` leads from the folder that holds `file`.
std::string pathBeside(const std::string& file, const std::string& relative);

} // namespace weir
