#include "gui/run/breakpoints.h"

namespace weir::gui {

BreakpointWatch::BreakpointWatch(const Breakpoints& breakpoints, const study::RunningCharts& charts,
                                 std::span<const study::Column> columns) {
    std::unordered_map<std::string, std::size_t> numbers;
    for (std::size_t column = 0; column < columns.size() && !breakpoints.empty() && !charts.empty(); ++column) {
        numbers.emplace(columns[column].name, column);
    }
    const auto watch = [&](const study::RunningChart::Level& level, Name step) {
        const auto result = level.results.find(step);
        if (result == level.results.end()) {
            return;
        }
        const auto activity = numbers.find(result->second + ".x");
        const auto timer = numbers.find(result->second + ".t");
        if (activity != numbers.end() && timer != numbers.end()) {
            watched_.push_back({result->second, activity->second, timer->second});
        }
    };
    for (const Breakpoint& breakpoint : breakpoints) {
        for (const auto& chart : charts) {
            const auto levels = chart->levels().find(breakpoint.container);
            if (levels != chart->levels().end() && chart->author().fullName() == breakpoint.chart) {
                for (const study::RunningChart::Level& level : levels->second) {
                    watch(level, Name(breakpoint.step));
                }
            }
        }
    }
}

std::optional<std::string> BreakpointWatch::entered(std::span<const double> before,
                                                    std::span<const double> after) const {
    for (const auto& [step, activity, timer] : watched_) {
        // A step that is left and entered in one scan stays active, and its timer starts again.
        if (after[activity] != 0 && (before.empty() || before[activity] == 0 || after[timer] < before[timer])) {
            return step;
        }
    }
    return std::nullopt;
}

} // namespace weir::gui
