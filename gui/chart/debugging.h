// Breakpoints and forced inputs, as they are set on a chart's diagram.
#pragma once

#include "gui/run/breakpoints.h"

namespace weir::gui {

class ChartScene;
class RunControl;
class VariableItem;

/// Gives every selected step a breakpoint, or takes them away if all have one.
void toggleBreakpoints(const ChartScene& scene, RunControl& run);
void showBreakpoints(const ChartScene& scene, const Breakpoints& breakpoints);

// These act on the scene's run, if one is under way.

/// A Boolean is turned over, and for any other input a value is asked for.
void forceInput(ChartScene& scene, const VariableItem& input);
void releaseInput(const ChartScene& scene, const VariableItem& input);

} // namespace weir::gui
