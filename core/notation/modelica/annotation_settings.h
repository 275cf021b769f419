// What must be written into an annotation for it to say something new: the inverse of `annotations.h`.
#pragma once

#include "core/model/experiment.h"
#include "core/model/geometry.h"
#include "core/notation/modelica/modifier_editor.h"

namespace weir::notation::modelica {

Settings settingsFor(const model::Placement& placement, const model::Modifier& annotation);
Settings settingsFor(const std::vector<model::Point>& route, const model::Modifier& annotation);
Settings settingsFor(const model::Experiment& experiment, const model::Modifier& annotation);

/// Makes them in the class model, where there is no Modelica text to change.
void applySettings(const Settings& settings, model::Modifier& annotation);

} // namespace weir::notation::modelica
