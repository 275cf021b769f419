// A flat model as one module of MDL: its variables in nested slots, so that they keep their names, and all its
// equations at the top.
#pragma once

#include "core/base/diagnostic.h"
#include "core/flat/model.h"
#include "core/notation/mdl/forms.h"

namespace weir::exports {

/// Throws an `Error`, which names the element, unless the model is a system of continuous equations.
notation::mdl::Form flatModule(const flat::Model& model, Name name, Diagnostics& diagnostics);

} // namespace weir::exports
