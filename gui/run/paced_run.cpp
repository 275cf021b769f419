#include "gui/run/paced_run.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace weir::gui {
namespace {

using Seconds = std::chrono::duration<double>;

/// A run that fell behind by more than this does not hurry to catch up.
constexpr double longestCatchUp = 0.25;
constexpr double longestWait = 60;
/// Times that differ by this share differ only by rounding.
constexpr double sameInstant = 1e-14;

} // namespace

PacedRun::PacedRun(study::Request request, double speed, bool isPaused, Switchboard& switchboard,
                   Breakpoints breakpoints)
    : speed_(speed), isPaused_(isPaused), switchboard_(switchboard), breakpoints_(std::move(breakpoints)),
      thread_([this, request = std::move(request)](const std::stop_token& stop) mutable {
          request.console = this;
          stopToken_ = stop;
          Diagnostics diagnostics;
          const study::Outcome outcome = study::run(request, *this, diagnostics, stop);
          const std::scoped_lock lock(mutex_);
          output_.outcome = outcome;
          output_.diagnostics = diagnostics.all();
      }) {}

void PacedRun::setPace(double speed, bool isPaused) {
    const auto now = Clock::now();
    if (!isPaused_) {
        due_ = speed_ == fullSpeed ? awaited_ : std::min(awaited_, due_ + speed_ * Seconds(now - dueAt_).count());
    }
    due_ = std::max(due_, lastScan_);
    dueAt_ = now;
    speed_ = speed;
    isPaused_ = isPaused;
    ++paceChanges_;
    paceChanged_.notify_all();
}

void PacedRun::setSpeed(double speed) {
    const std::scoped_lock lock(mutex_);
    setPace(speed, isPaused_);
}

void PacedRun::setPaused(bool isPaused) {
    const std::scoped_lock lock(mutex_);
    scansWanted_ = 0;
    setPace(speed_, isPaused);
}

void PacedRun::scanOnce() {
    const std::scoped_lock lock(mutex_);
    ++scansWanted_;
    setPace(speed_, true);
}

void PacedRun::setBreakpoints(Breakpoints breakpoints) {
    const std::scoped_lock lock(mutex_);
    breakpoints_ = std::move(breakpoints);
    watch_ = BreakpointWatch(breakpoints_, charts_, columns_);
}

PacedRun::Output PacedRun::collect() {
    const std::scoped_lock lock(mutex_);
    return std::exchange(output_, {});
}

void PacedRun::begin(const study::RunPlan& plan) {
    const std::scoped_lock lock(mutex_);
    output_.plan = plan;
    output_.charts = charts_;
    if (!charts_.empty()) {
        columns_ = plan.columns;
        watch_ = BreakpointWatch(breakpoints_, charts_, columns_);
    }
    due_ = awaited_ = lastScan_ = plan.start;
    dueAt_ = Clock::now();
}

void PacedRun::row(double time, std::span<const double> values) {
    std::unique_lock lock(mutex_);
    waitFor(time, lock);
    // A row that was not yet due when the user stopped would make the display jump.
    if (stopToken_.stop_requested()) {
        return;
    }
    output_.rows.push_back(time);
    output_.rows.insert(output_.rows.end(), values.begin(), values.end());
    ++rowCount_;
    if (charts_.empty()) {
        return;
    }
    if (std::optional<std::string> step = watch_.entered(lastRow_, values)) {
        output_.breakpoint = std::move(step);
        scansWanted_ = 0;
        setPace(speed_, true);
    }
    lastRow_.assign(values.begin(), values.end());
}

void PacedRun::meet(const study::RunningCharts& charts) {
    const std::scoped_lock lock(mutex_);
    charts_ = charts;
}

std::vector<study::InputChange> PacedRun::beforeScan(double time) {
    std::unique_lock lock(mutex_);
    waitFor(time, lock);
    lastScan_ = time;
    scansWanted_ = std::max(scansWanted_ - 1, 0);
    return switchboard_.takeChanges();
}

void PacedRun::text(double /*time*/, const std::string& variable, std::string_view value) {
    const std::scoped_lock lock(mutex_);
    if (!stopToken_.stop_requested()) {
        output_.texts.push_back({variable, rowCount_ - 1, std::string(value)});
    }
}

void PacedRun::print(double time, std::string_view line) {
    const std::scoped_lock lock(mutex_);
    output_.printed.emplace_back(time, line);
}

void PacedRun::end(const study::Effort& effort) {
    const std::scoped_lock lock(mutex_);
    output_.effort = effort;
}

void PacedRun::waitFor(double time, std::unique_lock<std::mutex>& lock) {
    awaited_ = time;
    if (time - lastScan_ <= sameInstant * std::abs(time)) {
        return;
    }
    while ((isPaused_ ? scansWanted_ == 0 : speed_ != fullSpeed) && !stopToken_.stop_requested()) {
        const auto now = Clock::now();
        const double wait = isPaused_ ? longestWait : (time - due_) / speed_ - Seconds(now - dueAt_).count();
        if (wait < -longestCatchUp) {
            due_ = time;
            dueAt_ = now;
        }
        if (wait <= 0) {
            return;
        }
        paceChanged_.wait_for(lock, stopToken_, Seconds(std::min(wait, longestWait)),
                              [this, changes = paceChanges_] { return paceChanges_ != changes; });
    }
}

} // namespace weir::gui
