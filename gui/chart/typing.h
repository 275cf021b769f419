// Typing on a chart's diagram: which text of an element is edited in place, and what becomes of it.
#pragma once

#include "gui/chart/step_item.h"

namespace weir::gui {

class ChartScene;

/// A transition's condition, that part of a step's action box, or a variable's value.
void typeInto(ChartScene& scene, const ChartItem& item, StepItem::Row row = StepItem::Row::Action);
void typeName(ChartScene& scene, const ChartItem& item);
/// In turn: the condition of the transition if there is one, and the name and the actions of the step if there is one.
void typeSequence(ChartScene& scene, std::optional<std::size_t> transition, Name step);

// Each of these throws an `Error` if the text cannot be read.

model::Step withText(model::Step step, StepItem::Row row, const QString& text);
model::Transition withCondition(model::Transition transition, const QString& text);
/// `attribute` is such as `min`, or empty for the value of a constant or an input and the start of any other.
model::Component withValue(model::Component variable, const QString& text, std::string_view attribute = {});

} // namespace weir::gui
