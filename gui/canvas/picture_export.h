// Saves a diagram as a picture for a report: on white, with no grid and no selection.
#pragma once

#include <QString>

namespace weir::gui {

class DiagramScene;

/// The suffix chooses SVG, PNG or PDF. Throws an `Error` if it is another, or the file cannot be written.
void exportPicture(DiagramScene& scene, const QString& path);

} // namespace weir::gui
