// What the system-theoretic types of MDL come to in the whole model (the ProMoT manual, 4.1.2 and 5.1.1).
#pragma once

#include "core/flatten/translation.h"

namespace weir::flatten {

/// Whether MDL declares it as an input. Its value is then only a default, for when nothing determines it.
bool isInputOfMdl(const Member& member);

/// Once all equations are there: an input that no link or equation determines becomes a free input, and a state that
/// is differentiated starts from its value. What the variables ask to have reported, and how precisely, is noted too.
void settleSystemTypes(Translation& translation);

} // namespace weir::flatten
