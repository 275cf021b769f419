// Runs a program from its initial values to the stop time.
#pragma once

#include "core/kernel/compile.h"
#include "core/solver/statistics.h"

namespace weir::solver {

/// The values of a free input over time. A Real is interpolated between rows, and any other type holds its value.
/// Before the first row and after the last, that row's value holds.
struct InputTable {
    flat::VariableId variable;
    std::vector<double> times; ///< At least one, never falling. Two rows with the same time make a jump.
    std::vector<double> values;
};

class Intervention;

struct Settings {
    double start = 0;
    double stop = 1;         ///< Not before the start.
    double interval = 0.002; ///< Above zero, unless the run has no length.
    double tolerance = 1e-6;
    std::vector<InputTable> inputs; ///< A free input without a table keeps its `value`.
    Method method = Method::Automatic;
    std::vector<flat::ParameterValue> parameters; ///< The system must hold for them: see `analysis::holdsFor`.
    Intervention* intervention = nullptr;
    kernel::Engine engine = kernel::Engine::Automatic;
};

/// The run waits for each call, so an observer can pace or pause it by blocking.
class Observer {
public:
    virtual ~Observer() = default;

    /// The program's columns: at the start, at each multiple of the interval after it, at the stop time, and twice
    /// (before, after) at an event that changes one of them.
    virtual void row(double time, std::span<const double> values) = 0;
    /// A line that the model printed, or the message of its `terminate`.
    virtual void print(double time, std::string_view line) = 0;
    /// Last of all, unless the run has ended before its first row.
    virtual void end(const Statistics& /*statistics*/) {}
};

enum class Outcome { Finished, Stopped, Failed };

/// Reports a failure through `diagnostics` and a stop through the outcome; it throws only what the observer throws.
/// Call it through `runOnDeepStack`.
Outcome simulate(const kernel::Program& program, const Settings& settings, Observer& observer, Diagnostics& diagnostics,
                 const std::stop_token& stop = {});

} // namespace weir::solver
