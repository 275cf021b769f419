// How a stage stops early when the user asks.
#pragma once

#include <exception>
#include <stop_token>

namespace weir {

/// Passes through every stage, up to the caller that gave the stop token.
class Cancelled : public std::exception {
public:
    const char* what() const noexcept override { return "cancelled"; }
};

inline void throwIfStopped(const std::stop_token& stop) {
    if (stop.stop_requested()) {
        throw Cancelled();
    }
}

} // namespace weir
