// How a model is to be run. What is absent falls back on a default.
#pragma once

#include <optional>
#include <string>
#include <vector>

namespace weir::model {

struct Experiment {
    std::optional<double> start;
    std::optional<double> stop;
    std::optional<double> interval;
    std::optional<double> tolerance;
    /// Model seconds for each second on the clock, at which the window first runs the model.
    std::optional<double> speed;
    std::vector<std::string> plot; ///< The variables that the window plots.
};

} // namespace weir::model
