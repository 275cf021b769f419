// A run from start to end: what the command line and the window both call.
// Any thread may call these. They report through `diagnostics`, and throw nothing.
#pragma once

#include "core/flat/expression.h"
#include "core/model/snapshot.h"
#include "core/study/effort.h"

#include <stop_token>

namespace weir::study {

class Console;
class LastTranslation;

struct Request {
    model::SnapshotPtr snapshot;
    const model::ClassEntry* model = nullptr;
    model::Experiment experiment;      ///< What is given here overrides the model's own.
    std::vector<std::string> settings; ///< Each `NAME=VALUE`.
    std::string inputTable;            ///< The path of a CSV file of free inputs, or empty.
    /// Names, with `*` as a wildcard. Without any: every variable that can change during the run.
    std::vector<std::string> columns;
    solver::Method method = solver::Method::Automatic;
    Console* console = nullptr; ///< Lets the inputs of charts be set while the run goes on. See `console.h`.
    /// If given, a run keeps its translation here, and a run or a check of a model that differs from that one only in
    /// the values of parameters makes no new one.
    std::shared_ptr<LastTranslation> last;
};

struct Column {
    std::string name;
    std::string unit;
    std::string doc;
    flat::Type type = flat::Type::Real;
    bool isParameter = false; ///< Or a constant: it has one value for the whole run.
    bool isDiscrete = false;  ///< It changes only at events.
    /// Of an alias: the first column that has the same values, but for `sign`.
    std::optional<std::size_t> original;
    double sign = 1;
};

struct RunPlan {
    double start = 0;
    double stop = 1;
    double interval = 0;
    double tolerance = 0;
    std::vector<Column> columns;
    bool isRerun = false; ///< An earlier translation serves it.
};

/// Takes a run's output as it comes, on a thread of the run's. The run waits for each call, so an observer can
/// pace or pause it by blocking.
class RunObserver {
public:
    virtual ~RunObserver() = default;

    /// Once, after translation and before any row.
    virtual void begin(const RunPlan& plan) = 0;
    /// At each multiple of the interval, and twice (before, after) at an event that changes a column.
    virtual void row(double time, std::span<const double> values) = 0;
    /// A line that the model printed, or the message of its `terminate`.
    virtual void print(double time, std::string_view line) = 0;
    /// Once, after a run that has begun, however it ended.
    virtual void end(const Effort& /*effort*/) {}
};

enum class Outcome { Finished, Stopped, Failed };

/// The size of a model that translates.
struct Summary {
    std::size_t variables = 0;
    std::size_t equations = 0;
    std::size_t states = 0;
};

/// Translates without running. Nothing if there are errors, or if it was stopped.
std::optional<Summary> check(const Request& request, Diagnostics& diagnostics, const std::stop_token& stop = {});

/// The counts, the states and the computing order of the translated model, as lines of text.
std::optional<std::string> explain(const Request& request, Diagnostics& diagnostics, const std::stop_token& stop = {});

/// An `Error` that the observer throws ends the run, and is reported as any other.
Outcome run(const Request& request, RunObserver& observer, Diagnostics& diagnostics, const std::stop_token& stop = {});

} // namespace weir::study
