// Writes whole classes as a Modelica file. What Modelica has no words for, such as a chart or the name of an equation,
// must have been put into other words before: `core/export/modelica` does that.
#pragma once

#include "core/model/class.h"

namespace weir::notation::modelica {

/// Placements, routes and experiments are written only as far as the annotations hold them.
std::string fileText(std::span<const model::ClassPtr> classes);

/// Stands for a name that `fileText` is to put in quotes though it is a plain identifier. To Modelica, `'time'` is
/// not `time`.
Name alwaysQuoted(Name name);

} // namespace weir::notation::modelica
