// What the properties pane shows of a chart, or of the one element that is selected on it.
#pragma once

#include "gui/properties/fields.h"

namespace weir::gui {

class ChartScene;

Properties chartProperties(const ChartScene& scene);

} // namespace weir::gui
