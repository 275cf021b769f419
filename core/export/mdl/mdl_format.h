// The export as one `.mdl` file. Classes of MDL are written as they are; any other model as one flattened module.
#pragma once

#include "core/export/format.h"

namespace weir::exports {

Format mdlFormat();

} // namespace weir::exports
