// What must be written into an annotation for it to say something new: the inverse of `annotations.h`.
#pragma once

#include "core/model/edit.h"
#include "core/notation/modelica/modifier_editor.h"

namespace weir::notation::modelica {

Settings settingsFor(const model::Placement& placement, const model::Modifier& annotation);
Settings settingsFor(const std::vector<model::Point>& route, const model::Modifier& annotation);
/// The whole line, for other tools to draw. Its colour is written only if the annotation has no line yet.
Settings settingsFor(const model::DrawnLine& line, const model::Modifier& annotation);
Settings settingsForBorder(const model::Area& border);
Settings settingsFor(const model::Experiment& experiment, const model::Modifier& annotation);

/// As two corners, relative to `origin`.
std::string extentText(const model::Area& area, model::Point origin = {});
/// An item of a `Diagram`'s graphics.
std::string noteText(const std::string& text, const model::Area& area);

/// Makes them in the class model, where there is no Modelica text to change.
void applySettings(const Settings& settings, model::Modifier& annotation);

} // namespace weir::notation::modelica
