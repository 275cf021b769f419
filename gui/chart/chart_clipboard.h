// Copies elements of a chart as the text that a `.weir` chart would hold, and puts such text into a chart.
#pragma once

#include "core/base/name.h"

#include <QPointF>
#include <QString>

namespace weir::gui {

class ChartScene;

/// With the transitions between the selected steps. Returns whether there was something.
bool copySelection(ChartScene& scene);
/// As near to `at` as there is room.
void paste(ChartScene& scene, QPointF at);
/// Adds the elements that `keys` describes, with new names where theirs are taken, and selects them. Their origin goes
/// to `at`. Returns their nodes' names, steps first and transitions last; none if that was refused.
std::vector<Name> insert(ChartScene& scene, const QString& keys, QPointF at, const std::string& label);

} // namespace weir::gui
