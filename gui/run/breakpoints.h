// The steps at which a run is to pause, and the watch that tells from its rows when one of them is entered.
#pragma once

#include "core/study/run.h"
#include "core/study/running_chart.h"

#include <set>

namespace weir::gui {

/// A step as it is written, so it stands for that step in every instance of the chart and in every call.
struct Breakpoint {
    std::string chart;     ///< The full name of the class.
    std::string container; ///< The macro steps, procedures and workspaces around the step, joined by dots.
    std::string step;

    auto operator<=>(const Breakpoint&) const = default;
};
using Breakpoints = std::set<Breakpoint>;

class BreakpointWatch {
public:
    BreakpointWatch() = default;
    BreakpointWatch(const Breakpoints& breakpoints, const study::RunningCharts& charts,
                    std::span<const study::Column> columns);

    /// The name in the results of a step that was entered between two rows. `before` is empty for the first row.
    std::optional<std::string> entered(std::span<const double> before, std::span<const double> after) const;

private:
    struct Watched {
        std::string step;
        std::size_t activity = 0;
        std::size_t timer = 0;
    };

    std::vector<Watched> watched_;
};

} // namespace weir::gui
