// In Weir the value of an input holds only while nothing is linked to it. In Modelica it would always hold.
#pragma once

#include "core/export/classes/bundle.h"

namespace weir::exports::modelica {

/// Where it is plain which uses of a class link an input, the default moves to the others as a modifier. Where that
/// depends on parameters, the class asks `cardinality`.
Bundle withInputDefaultsPlaced(const Bundle& bundle);

} // namespace weir::exports::modelica
