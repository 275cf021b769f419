// Turns the algorithm sections of an instance into flat ones (Modelica 3.6, section 11.1.2).
#pragma once

#include "core/flatten/translation.h"

namespace weir::flatten {

void addAlgorithms(Translation& translation, const Instance& instance);

} // namespace weir::flatten
