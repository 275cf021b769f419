#include "core/study/experiment.h"

#include "core/base/limits.h"
#include "core/model/members.h"

#include <fmt/core.h>

#include <cmath>

namespace weir::study {
namespace {

/// A value, and who is to blame if it is wrong.
struct Choice {
    double value = 0;
    bool isRequested = false;
    SourceRange range;
};

Choice choose(const Request& request, std::optional<double> model::Experiment::*field, double fallback) {
    if (request.experiment.*field) {
        return {*(request.experiment.*field), true};
    }
    for (const model::ClassEntry* entry : lineageOf(*request.snapshot, *request.model)) {
        const std::optional<model::Experiment>& experiment = entry->definition->experiment;
        if (experiment && (*experiment).*field) {
            return {*((*experiment).*field), false, entry->definition->nameRange};
        }
    }
    return {fallback, false, request.model->definition->nameRange};
}

void require(bool holds, std::initializer_list<Choice> causes, const std::string& message) {
    if (holds) {
        return;
    }
    for (const Choice& cause : causes) {
        if (cause.isRequested) {
            throw Error({}, message, Severity::Usage);
        }
    }
    throw Error(causes.begin()->range, "in this model's experiment, " + message);
}

} // namespace

RunPlan planOf(const Request& request) {
    using model::Experiment;
    constexpr double defaultRows = 500;
    const RunPlan defaults{.tolerance = 1e-6};
    const Choice start = choose(request, &Experiment::start, defaults.start);
    const Choice stop = choose(request, &Experiment::stop, defaults.stop);
    const double length = stop.value - start.value;
    require(std::isfinite(length), {stop, start}, "the start and stop times must be finite numbers");
    require(length >= 0, {stop, start},
            fmt::format("the stop time {} is before the start time {}", stop.value, start.value));

    const Choice interval = choose(request, &Experiment::interval, length / defaultRows);
    require(std::isfinite(interval.value) && (interval.value > 0 || (interval.value == 0 && length == 0)), {interval},
            fmt::format("the interval must be above zero, not {}", interval.value));
    require(
        length <= interval.value * limits::resultRows, {interval, stop, start},
        fmt::format("an interval of {} is past the limit of {:g} rows in one run", interval.value, limits::resultRows));

    const Choice tolerance = choose(request, &Experiment::tolerance, defaults.tolerance);
    require(tolerance.value > 0 && tolerance.value < 1, {tolerance},
            fmt::format("the tolerance must be between 0 and 1, not {}", tolerance.value));
    return {start.value, stop.value, interval.value, tolerance.value};
}

} // namespace weir::study
