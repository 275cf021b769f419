#include "app/cli/console.h"

#include <fmt/core.h>

#include <algorithm>
#include <cstdio>
#include <unistd.h>

namespace weir::cli {
namespace {

/// There is nowhere to report that this failed.
void write(std::string_view text) {
    std::fwrite(text.data(), 1, text.size(), stderr);
}

constexpr std::string_view eraseLine = "\r\033[K";

} // namespace

void Console::report(const Diagnostics& diagnostics) {
    for (; reported_ < diagnostics.all().size(); ++reported_) {
        clearProgress();
        write(render(diagnostics.all()[reported_]));
    }
}

void Console::print(std::string_view line) {
    clearProgress();
    write(fmt::format("{}\n", line));
}

void Console::beginProgress(double start, double stop) {
    start_ = start;
    stop_ = stop;
    if (isatty(STDERR_FILENO) != 0 && stop > start) {
        nextProgress_ = Clock::now() + std::chrono::seconds(1);
    }
}

void Console::showProgress(double time) {
    if (nextProgress_ == Clock::time_point::max() || Clock::now() < nextProgress_) {
        return;
    }
    constexpr int width = 30;
    const double share = std::clamp((time - start_) / (stop_ - start_), 0.0, 1.0);
    write(fmt::format("{}[{:{}}] {:3.0f}%  time {:.6g} of {:.6g}", eraseLine,
                      std::string(static_cast<std::size_t>(share * width), '#'), width, 100 * share, time, stop_));
    isProgressShown_ = true;
    nextProgress_ = Clock::now() + std::chrono::milliseconds(100);
}

void Console::clearProgress() {
    if (isProgressShown_) {
        write(eraseLine);
        isProgressShown_ = false;
    }
}

} // namespace weir::cli
