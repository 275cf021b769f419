// Which variables a run writes.
#pragma once

#include "core/base/diagnostic.h"
#include "core/flat/model.h"

namespace weir::study {

/// Splits `a,b[1,2],'c,d'` at the commas that are outside brackets and name quotes.
std::vector<std::string> splitNames(std::string_view list);

/// A name without what the user may write or leave out at will: quotes, and blanks in subscripts.
std::string canonicalName(std::string_view name);

/// In the order asked for, each once. `*` stands for any text, and an array's name for its elements. Without any
/// names, every variable that can change. A name that matches nothing is an error of usage.
std::vector<flat::VariableId> selectColumns(const flat::Model& model, std::span<const std::string> names,
                                            Diagnostics& diagnostics);

} // namespace weir::study
