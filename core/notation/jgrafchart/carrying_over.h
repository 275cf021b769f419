// A chart that JGrafchart saved, as the text of a `.weir` file.
#pragma once

#include "core/model/document.h"

namespace weir::notation::jgrafchart {

/// A comment at its top lists each element that could not be carried over. Throws an `Error` if the file is wrong.
std::string weirTextOf(const model::Document& document);

} // namespace weir::notation::jgrafchart
