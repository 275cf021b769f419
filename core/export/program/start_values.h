// What a program computes before its initial problem: parameters and start values, and which of them can be set.
#pragma once

#include "core/export/program/builder.h"

namespace weir::exports {

/// For each block of the initial problem, whether it does more than repeat a start value. Leaving the others out is
/// what lets a setting take a start value's place.
std::vector<bool> findKeptStarts(Builder& builder);

/// Adds the program's stages. Call it last, since a parameter that no routine reads must not fail the run.
void addStages(Builder& builder);

} // namespace weir::exports
