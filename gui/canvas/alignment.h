// Lines up the selected nodes of a diagram, or spaces them evenly.
#pragma once

#include <Qt>

namespace weir::gui {

class DiagramScene;

/// To the outermost of that edge, or with a centre to the node that comes first along the line.
void alignSelection(DiagramScene& scene, Qt::AlignmentFlag edge);

/// The outermost two stay, and the centres of the others come to equal distances.
void distributeSelection(DiagramScene& scene, Qt::Orientation orientation);

} // namespace weir::gui
