// In Weir a value with too few dimensions serves each element of an array. Modelica wants `each` or `fill` for that.
#pragma once

#include "core/export/classes/bundle.h"

namespace weir::exports::modelica {

Bundle withBroadcastsSpelledOut(const Bundle& bundle);

} // namespace weir::exports::modelica
