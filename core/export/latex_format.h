// The export as a report. Its text comes from the templates for LaTeX, which get the diagrams besides the description.
#pragma once

#include "core/export/format.h"

namespace weir::exports {

Format latexFormat();

} // namespace weir::exports
