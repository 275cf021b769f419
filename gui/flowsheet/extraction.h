// Turns the selected modules into a class of their own.
#pragma once

#include "core/base/name.h"

namespace weir::gui {

class FlowsheetScene;

/// An instance of the new class takes their place, as one step of the history. Each link that leaves them gets a
/// terminal, and each parameter that they use is handed in.
void makeModule(FlowsheetScene& scene, Name className);

} // namespace weir::gui
