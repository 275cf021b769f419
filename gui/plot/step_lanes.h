// When each step of a run's charts was active, packed into lanes: one for each level of a chart, and more where its
// steps are active side by side.
#pragma once

#include "core/study/running_chart.h"
#include "gui/run/recording.h"

namespace weir::gui {

class StepLanes {
public:
    struct Stay {
        Name step;
        double begin = 0;
        double end = 0; ///< Infinite while the step is active.
    };
    struct Lane {
        std::string level; ///< Its name in the results, or that of the chart.
        std::vector<Stay> stays;
    };

    StepLanes(const Recording& recording, const study::RunningCharts& charts);

    /// Takes up the rows that have been recorded since the last time.
    void grow();
    /// Outer levels first. A level has none until one of its steps has been active.
    std::vector<const Lane*> lanes() const;

private:
    struct Level {
        std::string name;
        std::vector<Lane> lanes;
    };
    struct Step {
        Name name;
        std::size_t column = 0;
        std::size_t level = 0;
        std::optional<std::size_t> lane; ///< While it is active.
    };

    void toggle(Step& step, double time);

    const Recording& recording_;
    std::vector<Level> levels_;
    std::vector<Step> steps_;
    std::size_t rowsSeen_ = 0;
};

} // namespace weir::gui
