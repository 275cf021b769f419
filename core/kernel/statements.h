// Compiles the statements of algorithms and functions.
#pragma once

#include "core/kernel/emitter.h"

namespace weir::kernel {

/// Adds it to the routine in hand.
void compileAlgorithm(Assembly& assembly, Emitter& emitter, const flat::Algorithm& algorithm);

/// Every function that has been called so far, and those that they call. Throws `Error`.
void compileFunctions(Assembly& assembly);

/// Whether the condition is that of a `when`, which holds in one pass of an event.
bool isWhenTest(const analysis::Dae& dae, ExpressionId condition);

/// Whether it has an assertion, or another effect, outside any `when`.
bool hasStandingEffects(const analysis::Dae& dae, const flat::Statements& statements);

} // namespace weir::kernel
