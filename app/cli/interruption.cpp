#include "app/cli/interruption.h"

#include <chrono>
#include <csignal>
#include <cstdlib>

namespace weir::cli {

Interruption::Interruption() {
    sigset_t signals;
    sigemptyset(&signals);
    sigaddset(&signals, SIGINT);
    sigaddset(&signals, SIGTERM);
    pthread_sigmask(SIG_BLOCK, &signals, nullptr);
    listener_ = std::jthread([this, signals](const std::stop_token& isOver) {
        // `timeout` signals the program and then its group: that is one request, not two.
        constexpr std::chrono::milliseconds echo(200);
        std::chrono::steady_clock::time_point first;
        int received = 0;
        while (sigwait(&signals, &received) == 0 && !isOver.stop_requested()) {
            const auto now = std::chrono::steady_clock::now();
            if (!source_.stop_requested()) {
                first = now;
                signal_ = received;
                source_.request_stop();
            } else if (now - first > echo) {
                std::_Exit(exitStatus());
            }
        }
    });
}

Interruption::~Interruption() {
    listener_.request_stop();
    pthread_kill(listener_.native_handle(), SIGINT);
}

} // namespace weir::cli
