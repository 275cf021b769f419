#include "gui/run/paced_run.h"

#include <algorithm>
#include <utility>

namespace weir::gui {
namespace {

using Seconds = std::chrono::duration<double>;

/// A run that fell behind by more than this does not hurry to catch up.
constexpr double longestCatchUp = 0.25;
constexpr double longestWait = 60;

} // namespace

PacedRun::PacedRun(study::Request request, double speed)
    : speed_(speed), thread_([this, request = std::move(request)](const std::stop_token& stop) {
          stopToken_ = stop;
          Diagnostics diagnostics;
          const study::Outcome outcome = study::run(request, *this, diagnostics, stop);
          const std::scoped_lock lock(mutex_);
          output_.outcome = outcome;
          output_.diagnostics = diagnostics.all();
      }) {}

void PacedRun::setSpeed(double speed) {
    const std::scoped_lock lock(mutex_);
    const auto now = Clock::now();
    due_ = speed_ == fullSpeed ? awaited_ : std::min(awaited_, due_ + speed_ * Seconds(now - dueAt_).count());
    dueAt_ = now;
    speed_ = speed;
    paceChanged_.notify_all();
}

PacedRun::Output PacedRun::collect() {
    const std::scoped_lock lock(mutex_);
    return std::exchange(output_, {});
}

void PacedRun::begin(const study::RunPlan& plan) {
    const std::scoped_lock lock(mutex_);
    output_.plan = plan;
    due_ = awaited_ = plan.start;
    dueAt_ = Clock::now();
}

void PacedRun::row(double time, std::span<const double> values) {
    std::unique_lock lock(mutex_);
    waitFor(time, lock);
    // A row that was not yet due when the user stopped would make the display jump.
    if (!stopToken_.stop_requested()) {
        output_.rows.push_back(time);
        output_.rows.insert(output_.rows.end(), values.begin(), values.end());
    }
}

void PacedRun::print(double time, std::string_view line) {
    const std::scoped_lock lock(mutex_);
    output_.printed.emplace_back(time, line);
}

void PacedRun::waitFor(double time, std::unique_lock<std::mutex>& lock) {
    awaited_ = time;
    while (speed_ != fullSpeed && !stopToken_.stop_requested()) {
        const auto now = Clock::now();
        const double wait = speed_ == 0 ? longestWait : (time - due_) / speed_ - Seconds(now - dueAt_).count();
        if (wait < -longestCatchUp) {
            due_ = time;
            dueAt_ = now;
        }
        if (wait <= 0) {
            return;
        }
        paceChanged_.wait_for(lock, stopToken_, Seconds(std::min(wait, longestWait)),
                              [this, speed = speed_] { return speed_ != speed; });
    }
}

} // namespace weir::gui
