// From equations in computing order to the program that evaluates them.
#pragma once

#include "core/analysis/analyse.h"

namespace weir::kernel {

struct Program;
using ProgramPtr = std::shared_ptr<const Program>;

/// `columns` are the variables, of any variability, that a run writes. The program keeps the system alive.
/// Null if there are errors. Throws `Cancelled`. Call it through `runOnDeepStack`.
ProgramPtr compile(analysis::SystemPtr system, std::span<const flat::VariableId> columns, Diagnostics& diagnostics,
                   const std::stop_token& stop = {});

} // namespace weir::kernel
