// Times by the processor's clock, which other work on the machine does not swell.
#pragma once

#include <QCoreApplication>

#include <ctime>
#include <functional>

namespace weir::test {

inline double processorSeconds(clockid_t clock = CLOCK_THREAD_CPUTIME_ID) {
    timespec now{};
    clock_gettime(clock, &now);
    return static_cast<double>(now.tv_sec) + static_cast<double>(now.tv_nsec) / 1e9;
}

/// Prints what one round costs the window's own thread.
inline void report(const char* what, int repeats, const std::function<void(int)>& work) {
    const double start = processorSeconds();
    for (int round = 0; round < repeats; ++round) {
        work(round);
        QCoreApplication::processEvents();
    }
    qInfo("%-32s %7.1f ms", what, 1e3 * (processorSeconds() - start) / repeats);
}

} // namespace weir::test
