// Turns Ctrl+C into a request to stop, so that a run can end in good order.
#pragma once

#include <atomic>
#include <stop_token>
#include <thread>

namespace weir::cli {

/// While it lives, a first SIGINT or SIGTERM requests a stop, and a second ends the program at once.
/// Make it before any other thread, since threads inherit which signals they leave to it.
class Interruption {
public:
    Interruption();
    Interruption(const Interruption&) = delete;
    Interruption& operator=(const Interruption&) = delete;
    ~Interruption();

    std::stop_token token() const { return source_.get_token(); }
    /// What a shell reports for a program that this signal ended.
    int exitStatus() const { return 128 + signal_; }

private:
    std::stop_source source_;
    std::atomic<int> signal_ = 0;
    std::jthread listener_;
};

} // namespace weir::cli
