// The export as one file of standard Modelica 3.6. It keeps the classes and their hierarchy, and each of the other
// files in this folder puts one thing that Weir has and Modelica lacks into Modelica's words.
#pragma once

#include "core/export/format.h"

namespace weir::exports {

Format modelicaFormat();

} // namespace weir::exports
