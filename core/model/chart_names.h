// The names within a chart: what each level declares, and where a name is used.
#pragma once

#include "core/model/class.h"
#include "core/model/notation.h"

#include <algorithm>
#include <unordered_map>
#include <unordered_set>

namespace weir::model {

/// Null if none has the name.
template <typename Element>
const Element* findNamed(const std::vector<Element>& elements, Name name) {
    const auto found = std::ranges::find(elements, name, &Element::name);
    return found != elements.end() ? &*found : nullptr;
}

/// What the step, procedure or workspace with this name holds. Null if the level has none.
const ChartContents* contentsNamed(const ChartContents& level, Name name);
/// Throws an `Error` if the class is no chart, or has no such level of its own.
const ChartContents& levelIn(const Class& chart, std::span<const Name> container);
/// Of its steps, procedures, workspaces and variables. Those of the chart's own level include the class's components.
std::unordered_set<Name> namesOn(const Class& chart, const ChartContents& level);

/// Gives what one level declares other names: each declaration and use within the chart, in the order of the text.
std::vector<Respelling> chartRespellings(const Class& chart, const ChartContents& level,
                                         const std::unordered_map<Name, Name>& newNames);
/// Nothing unless the edit renames something within a chart. Throws an `Error` if the new name will not do.
std::optional<std::vector<Respelling>> renamingInChart(const Document& document, const Edit& edit);

} // namespace weir::model
