// The export as one `.weir` file: a class of any notation with all that it needs.
#pragma once

#include "core/export/format.h"

namespace weir::exports {

Format weirFormat();

} // namespace weir::exports
