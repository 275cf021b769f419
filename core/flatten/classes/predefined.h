// The types that every model sees without declaring them.
#pragma once

#include "core/flatten/translation.h"

namespace weir::flatten {

void declarePredefinedTypes(InstanceTree& tree);

/// `Real`, `StateSelect` and the like; null for any other name.
ClassNode* predefinedType(const InstanceTree& tree, Name name);

/// The four that no class may declare again, so that they need no lookup.
bool isReservedType(const ClassNode& type);

} // namespace weir::flatten
