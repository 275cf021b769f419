// One run on a thread of its own, held to the pace that the user chose. The window collects its output when it has
// time, so the solver never waits for painting.
#pragma once

#include "gui/run/breakpoints.h"
#include "gui/run/switchboard.h"

#include <chrono>
#include <condition_variable>
#include <limits>
#include <mutex>
#include <thread>

namespace weir::gui {

/// The speed at which a run never waits.
constexpr double fullSpeed = std::numeric_limits<double>::infinity();

class PacedRun : private study::RunObserver, private study::Console {
public:
    /// The value that a string variable has from this row on.
    struct Text {
        std::string variable;
        std::size_t row = 0;
        std::string value;
    };
    /// What has come since the last collection.
    struct Output {
        std::optional<study::RunPlan> plan;
        study::RunningCharts charts; ///< With the plan.
        std::vector<double> rows;    ///< Each a time, and then a value for each column.
        std::vector<std::pair<double, std::string>> printed;
        std::vector<Text> texts;
        std::optional<std::string> breakpoint; ///< The step at which the run has paused itself.
        std::optional<study::Effort> effort;
        std::optional<study::Outcome> outcome; ///< Comes last, with the diagnostics.
        std::vector<Diagnostic> diagnostics;
    };

    /// Starts at once. Destroying the run stops it.
    PacedRun(study::Request request, double speed, bool isPaused, Switchboard& switchboard, Breakpoints breakpoints);

    /// In model seconds for each second on the clock.
    void setSpeed(double speed);
    void setPaused(bool isPaused);
    /// Lets a paused run go on until its charts have made one more scan.
    void scanOnce();
    void setBreakpoints(Breakpoints breakpoints);
    void stop() { thread_.request_stop(); }
    Output collect();

private:
    using Clock = std::chrono::steady_clock;

    void begin(const study::RunPlan& plan) override;
    void row(double time, std::span<const double> values) override;
    void print(double time, std::string_view line) override;
    void end(const study::Effort& effort) override;
    void meet(const study::RunningCharts& charts) override;
    std::vector<study::InputChange> beforeScan(double time) override;
    void text(double time, const std::string& variable, std::string_view value) override;

    void setPace(double speed, bool isPaused);
    void waitFor(double time, std::unique_lock<std::mutex>& lock);

    std::mutex mutex_;
    std::condition_variable_any paceChanged_;
    Output output_;
    double speed_;
    bool isPaused_;
    std::size_t paceChanges_ = 0;
    int scansWanted_ = 0;
    std::stop_token stopToken_;
    /// The model time that was due at the moment `dueAt_`.
    double due_ = 0;
    Clock::time_point dueAt_;
    double awaited_ = 0;
    double lastScan_ = 0; ///< The rows of an instant that has been let through are never held back.

    Switchboard& switchboard_;
    study::RunningCharts charts_;
    std::vector<study::Column> columns_; ///< Kept only if there are charts, as is the last row.
    std::vector<double> lastRow_;
    std::size_t rowCount_ = 0;
    Breakpoints breakpoints_;
    BreakpointWatch watch_;
    std::jthread thread_; // Last, so that it is joined before anything it uses is gone.
};

} // namespace weir::gui
