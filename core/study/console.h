// The operator's side of a run in progress: it is asked before each scan whether any input of a chart is to change.
#pragma once

#include "core/study/running_chart.h"

namespace weir::study {

struct InputChange {
    std::string input; ///< Its name in the results.
    /// What the chart reads from now on, whatever is linked to the input. Nothing gives the input back to the model.
    std::optional<LiveValue> value;
};

/// Is called on the run's thread, which waits for it. So it can pace or pause the run by blocking.
class Console {
public:
    virtual ~Console() = default;

    /// Once, before the run begins, unless the model has no chart.
    virtual void meet(const RunningCharts& charts) = 0;
    /// At each instant at which a chart scans. The scan sees the changes. One that fits no input is passed over.
    virtual std::vector<InputChange> beforeScan(double time) = 0;
    /// A string variable of a chart has its first value, or a new one. Rows hold only numbers.
    virtual void text(double time, const std::string& variable, std::string_view value) = 0;
};

} // namespace weir::study
