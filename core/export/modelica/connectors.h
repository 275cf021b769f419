// In Modelica only connectors can be linked, so each input and output gets a connector for its class.
#pragma once

#include "core/export/classes/bundle.h"

namespace weir::exports::modelica {

/// The connectors are in a new package, and have the usual triangles for icons.
Bundle withSignalConnectors(const Bundle& bundle);

} // namespace weir::exports::modelica
