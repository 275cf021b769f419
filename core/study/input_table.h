// Gives the columns of a table to a model's free inputs.
#pragma once

#include "core/solver/simulate.h"

namespace weir::study {

/// Reports each column that fits no free input, and each first value that does not fit its input's type.
/// Throws an `Error` if the file cannot be read as a table.
std::vector<solver::InputTable> readInputTables(const std::string& path, const flat::Model& model,
                                                Diagnostics& diagnostics);

} // namespace weir::study
