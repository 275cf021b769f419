// When an event changes its value: with hysteresis, so that rounding noise at a threshold raises no events.
#pragma once

#include "core/kernel/program.h"

namespace weir::kernel {

/// An event's operands and the value that it holds.
struct CrossingState {
    double left = 0;
    double right = 0;
    double held = 0;
};

/// The value that the event should take. It keeps the one it holds while the operands are within the band, unless
/// they are exactly at the threshold, and while one is not a number. `hysteresis` scales the band: 0 is none,
/// and above 1 it holds at the threshold too.
double wantedValue(const Crossing& crossing, const CrossingState& state, double hysteresis);

/// How far the operands are from changing the value. It falls through zero where they do.
double marginOf(const Crossing& crossing, const CrossingState& state, double hysteresis);

} // namespace weir::kernel
