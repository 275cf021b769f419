// Warns where a model adds, compares or equates quantities whose units differ.
#pragma once

#include "core/base/diagnostic.h"
#include "core/flat/model.h"

namespace weir::analysis {

/// A number, `time`, the result of a call and a variable without a unit fit any unit, and so does a product with one.
/// It takes one pass over the model, and gives one warning for each written equation, however many instances it has.
void checkUnits(const flat::Model& model, Diagnostics& diagnostics);

} // namespace weir::analysis
