// Real matrices in MATLAB's MAT files: level 4, and level 5, which versions 6 and 7 use.
#pragma once

#include "core/natives/matrix.h"

#include <string>

namespace weir::natives {

bool isMatLevel4(std::string_view bytes);

/// The last with this name. Throws a `Failure`, which does not name the file, if there is none or the file is damaged.
Matrix readMatMatrix(std::string_view bytes, std::string_view name);

/// What adds the matrix to a file of level 4, or of level 5.
std::string level4Record(const Matrix& matrix, std::string_view name);
std::string level5Record(const Matrix& matrix, std::string_view name);
/// What a file of level 5 starts with.
std::string level5Header();

} // namespace weir::natives
