// What an export describes: a translated model, with the defaults of its runs.
#pragma once

#include "core/analysis/system.h"
#include "core/solver/simulate.h"
#include "core/study/run.h"

namespace weir::exports {

struct Subject {
    analysis::SystemPtr system;
    study::RunPlan plan;
    bool isIntervalStated = false;    ///< If not, it follows the length of each run.
    std::vector<std::string> columns; ///< The names and wildcards that were asked for.
    std::vector<solver::InputTable> inputs;
    std::string doc;
    bool isChart = false;
};

} // namespace weir::exports
