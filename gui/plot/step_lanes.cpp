#include "gui/plot/step_lanes.h"

#include <algorithm>
#include <cmath>

namespace weir::gui {

StepLanes::StepLanes(const Recording& recording, const study::RunningCharts& charts) : recording_(recording) {
    for (const auto& chart : charts) {
        for (const auto& [container, copies] : chart->levels()) {
            for (const study::RunningChart::Level& level : copies) {
                for (const Name step : level.steps) {
                    if (const auto column = recording.findColumn(level.results.at(step) + ".x")) {
                        steps_.push_back({step, *column, levels_.size()});
                    }
                }
                levels_.push_back({level.path.empty() ? chart->entry().definition->name.text() : level.path});
            }
        }
    }
}

void StepLanes::grow() {
    const std::size_t rows = recording_.rowCount();
    // In one row, the steps that end make room before others begin.
    std::vector<std::tuple<std::size_t, bool, std::size_t>> changes;
    for (std::size_t number = 0; number < steps_.size() && rowsSeen_ < rows; ++number) {
        const std::size_t column = steps_[number].column;
        bool isActive = steps_[number].lane.has_value();
        for (std::size_t row = rowsSeen_; row < rows; row = recording_.nextChange(column, row)) {
            if (const bool isNow = recording_.value(column, row) != 0; std::exchange(isActive, isNow) != isNow) {
                changes.emplace_back(row, isNow, number);
            }
        }
    }
    std::ranges::sort(changes);
    for (const auto& [row, isActive, number] : changes) {
        toggle(steps_[number], recording_.time(row));
    }
    rowsSeen_ = rows;
}

void StepLanes::toggle(Step& step, double time) {
    std::vector<Lane>& lanes = levels_[step.level].lanes;
    if (step.lane) {
        lanes[*std::exchange(step.lane, std::nullopt)].stays.back().end = time;
        return;
    }
    step.lane =
        std::ranges::find_if(lanes, [&](const Lane& lane) { return lane.stays.back().end <= time; }) - lanes.begin();
    if (step.lane == lanes.size()) {
        lanes.push_back({levels_[step.level].name});
    }
    lanes[*step.lane].stays.push_back({step.name, time, HUGE_VAL});
}

std::vector<const StepLanes::Lane*> StepLanes::lanes() const {
    std::vector<const Lane*> all;
    for (const Level& level : levels_) {
        std::ranges::transform(level.lanes, std::back_inserter(all), [](const Lane& lane) { return &lane; });
    }
    return all;
}

} // namespace weir::gui
