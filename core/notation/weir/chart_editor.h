// What each change of a chart means for the YAML of its class.
#pragma once

#include "core/notation/weir/class_patch.h"

namespace weir::notation::weir_format {

/// A level of a chart, as read and as written.
struct ChartLevel {
    const model::ChartContents* contents = nullptr;
    const model::Placement* placement = nullptr; ///< Null for the chart itself.
    yaml::Patch* keys = nullptr;
};

// Each throws an `Error` if what is meant is not there, or the change cannot be made.

ChartLevel chartLevel(ClassPatch chart, std::span<const Name> path);
/// False, with nothing done, unless the edit moves a variable.
bool placeVariable(const ClassPatch& chart, const model::edit::PlaceStep& edit);
void changeChart(const ClassPatch& chart, const model::edit::ChangeChart& edit);

} // namespace weir::notation::weir_format
