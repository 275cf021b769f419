// One run on a thread of its own, held to the pace that the user chose. The window collects its output when it has
// time, so the solver never waits for painting.
#pragma once

#include "core/study/run.h"

#include <chrono>
#include <condition_variable>
#include <limits>
#include <mutex>
#include <thread>

namespace weir::gui {

/// The speed at which a run never waits.
constexpr double fullSpeed = std::numeric_limits<double>::infinity();

class PacedRun : private study::RunObserver {
public:
    /// What has come since the last collection.
    struct Output {
        std::optional<study::RunPlan> plan;
        std::vector<double> rows; ///< Each a time, and then a value for each column.
        std::vector<std::pair<double, std::string>> printed;
        std::optional<study::Outcome> outcome; ///< Comes last, with the diagnostics.
        std::vector<Diagnostic> diagnostics;
    };

    /// Starts at once. Destroying the run stops it.
    PacedRun(study::Request request, double speed);

    /// In model seconds for each second on the clock; 0 pauses.
    void setSpeed(double speed);
    void stop() { thread_.request_stop(); }
    Output collect();

private:
    using Clock = std::chrono::steady_clock;

    void begin(const study::RunPlan& plan) override;
    void row(double time, std::span<const double> values) override;
    void print(double time, std::string_view line) override;
    void waitFor(double time, std::unique_lock<std::mutex>& lock);

    std::mutex mutex_;
    std::condition_variable_any paceChanged_;
    Output output_;
    double speed_;
    std::stop_token stopToken_;
    /// The model time that was due at the moment `dueAt_`.
    double due_ = 0;
    Clock::time_point dueAt_;
    double awaited_ = 0;
    std::jthread thread_; // Last, so that it is joined before anything it uses is gone.
};

} // namespace weir::gui
