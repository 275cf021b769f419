// The body of an external function: a mathematical function of C, or one of Weir's natives.
#pragma once

#include "core/flatten/functions/signature.h"
#include "core/flatten/statements/assignment.h"

namespace weir::flatten {

/// Without an emitter the function is called now, if its arguments are known and it needs no run.
void callExternal(const Site& site, Emitter* emitter, const Signature& signature, const model::ExternalCall& external);

} // namespace weir::flatten
