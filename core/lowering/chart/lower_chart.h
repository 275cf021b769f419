// Gives a chart its meaning, as an ordinary class with one sampled algorithm.
#pragma once

#include "core/model/snapshot.h"

namespace weir::lowering {

/// The class that stands in for `chart` wherever it is used: it has the same name, place, superclasses and
/// components, and no chart. Null if there are errors.
model::ClassPtr lowerChart(const model::Snapshot& snapshot, const model::ClassEntry& chart, Diagnostics& diagnostics);

/// The class whose steps a chart runs: itself, or one that it extends.
const model::ClassEntry& sequenceHolder(const model::Snapshot& snapshot, const model::ClassEntry& chart);

} // namespace weir::lowering
