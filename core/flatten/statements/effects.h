// Calls made for their effect, as equations or as statements: assert, terminate, reinit, or any function.
#pragma once

#include "core/flatten/expressions/environment.h"

namespace weir::flatten {

/// What is left for the run to do. An assertion that is known to hold leaves nothing.
flat::Statements effectsOf(Translation& translation, const Environment& environment,
                           const model::Expression& invocation);

} // namespace weir::flatten
