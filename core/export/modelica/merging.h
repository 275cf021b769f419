// In Modelica nothing that is inherited can be declared again, and no equation can be replaced. So a class that does
// either takes into its own text what it keeps of the superclasses concerned, and goes on extending the others.
#pragma once

#include "core/export/classes/bundle.h"

namespace weir::exports::modelica {

Bundle withClashesMerged(const Bundle& bundle);

} // namespace weir::exports::modelica
