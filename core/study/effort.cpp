#include "core/study/effort.h"

#include <fmt/core.h>

#include <utility>

namespace weir::study {

Stage Stopwatch::lap(std::string name) {
    const auto before = std::exchange(last_, std::chrono::steady_clock::now());
    return {std::move(name), std::chrono::duration<double>(last_ - before).count()};
}

std::string describe(const Effort& effort) {
    std::string text;
    const auto add = [&](std::string_view name, const auto& value, std::string_view unit = {}) {
        text += fmt::format("{}{:<28}{:>12}{}", text.empty() ? "" : "\n", name, value, unit);
    };
    double total = 0;
    for (const Stage& stage : effort.stages) {
        add(stage.name, fmt::format("{:.4f}", stage.seconds), " s");
        total += stage.seconds;
    }
    add("total", fmt::format("{:.4f}", total), " s");
    add("variables", effort.variables);
    add("states", effort.states);
    add("instructions", effort.instructions);
    add("index sets", effort.indexSets);
    const solver::Statistics& solver = effort.solver;
    add("routines in native code", solver.nativeRoutines);
    add("steps by Adams", solver.adamsSteps);
    add("steps by BDF", solver.bdfSteps);
    add("rejected steps", solver.rejectedSteps);
    add("switches of method", solver.switches);
    add("events", solver.events);
    add("restarts", solver.restarts);
    add("evaluations of derivatives", solver.evaluations);
    add("analytic Jacobians", solver.analyticJacobians);
    add("Jacobians by differences", solver.differenceJacobians);
    add("factorisations", solver.factorisations);
    add("linear solver", solver.linearSolver.empty() ? "none" : solver.linearSolver);
    return text;
}

} // namespace weir::study
