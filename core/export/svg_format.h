// The export of a class's diagram as a picture.
#pragma once

#include "core/export/format.h"

namespace weir::exports {

Format svgFormat();

} // namespace weir::exports
