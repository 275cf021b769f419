// Classes of MDL as standard Modelica. What only the whole model tells, which inputs are free and which states start
// from their value, is taken from its flat model.
#pragma once

#include "core/export/classes/bundle.h"
#include "core/flat/model.h"
#include "core/study/run.h"

namespace weir::exports::modelica {

/// Each becomes the class that stands in for it. The settings of free inputs are kept here, and leave the request.
/// `model` is null for a class that cannot be run.
Bundle withMdlLowered(const Bundle& bundle, const flat::Model* model, study::Request& request);

} // namespace weir::exports::modelica
