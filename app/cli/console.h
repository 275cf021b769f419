// Standard error: messages, what the model prints, and on a terminal a line that shows how far a run has come.
#pragma once

#include "core/base/diagnostic.h"

#include <chrono>

namespace weir::cli {

class Console {
public:
    /// Prints those of the diagnostics that it has not printed before.
    void report(const Diagnostics& diagnostics);
    void print(std::string_view line);

    /// Does nothing unless standard error is a terminal.
    void beginProgress(double start, double stop);
    /// Cheap enough for every row. A run that is over within a second shows nothing.
    void showProgress(double time);
    void clearProgress();

private:
    using Clock = std::chrono::steady_clock;

    std::size_t reported_ = 0;
    double start_ = 0;
    double stop_ = 0;
    Clock::time_point nextProgress_ = Clock::time_point::max();
    bool isProgressShown_ = false;
};

} // namespace weir::cli
