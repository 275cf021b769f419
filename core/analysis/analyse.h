// From a flat model to its equations in computing order: aliases, matching, index reduction, sorting and tearing.
#pragma once

#include "core/base/diagnostic.h"
#include "core/flat/model.h"

#include <stop_token>

namespace weir::analysis {

struct System;
using SystemPtr = std::shared_ptr<const System>;

/// Null if there are errors. Throws `Cancelled`. Call it through `runOnDeepStack`.
SystemPtr analyse(flat::Model model, Diagnostics& diagnostics, const std::stop_token& stop = {});

/// The model that was analysed. Its variables keep their indices; those that analysis added follow, as Internal.
const flat::Model& modelOf(const System& system);

/// The size of the model as it was written. An algorithm counts as one equation for each of its outputs.
struct Counts {
    std::size_t variables = 0;
    std::size_t equations = 0;
    std::size_t states = 0;
};

Counts countsOf(const System& system);

/// The counts, the states, what was differentiated, and the computing order with its loops, as lines of text.
std::string explain(const System& system);

} // namespace weir::analysis
