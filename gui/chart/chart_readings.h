// One row of a recording as one level of a chart sees it. A procedure has a copy of that level for each call.
#pragma once

#include "core/study/running_chart.h"

namespace weir::gui {

class RunControl;
class Switchboard;
struct Subject;

class ChartReadings {
public:
    using Level = study::RunningChart::Level;

    /// Without values.
    ChartReadings() = default;
    /// Of the row on display. `inner` leads from the subject to a level within it.
    ChartReadings(const RunControl& run, const Switchboard* switchboard, const Subject& subject, const NamePath& inner);

    /// Null without values.
    const RunControl* run() const { return run_; }
    /// Null unless the row is the latest of a run that the user can act on.
    const Switchboard* switchboard() const { return switchboard_; }
    const std::vector<const Level*>& copies() const { return copies_; }
    /// The copy whose variables are worth showing: the only one, or else the first that holds a token. May be null.
    const Level* shownCopy() const { return shown_; }
    /// The copies of the procedure or workspace with this name that hold a token.
    std::vector<const Level*> busyCopiesOf(Name inner) const;

    /// The name of a step or a variable in the results. Empty if the recorded chart had none such.
    static const std::string& resultOf(const Level& copy, Name name);
    std::optional<study::LiveValue> value(const std::string& result) const;
    bool isActive(const Level& copy, Name step) const;
    std::optional<bool> holds(const Level& copy, const std::string& condition) const;

private:
    bool isBusy(const Level& copy) const;

    const RunControl* run_ = nullptr;
    const Switchboard* switchboard_ = nullptr;
    const study::RunningChart* chart_ = nullptr;
    std::size_t row_ = 0;
    NamePath container_;
    std::vector<const Level*> copies_;
    const Level* shown_ = nullptr;
};

} // namespace weir::gui
