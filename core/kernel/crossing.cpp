#include "core/kernel/crossing.h"

#include <algorithm>
#include <cmath>

namespace weir::kernel {
namespace {

using flat::Op;

bool isRounding(Op op) {
    return op == Op::Floor || op == Op::Ceil || op == Op::Truncate;
}

double bandOf(const Crossing& crossing, const CrossingState& state) {
    // Large operands, such as an absolute time, get a band of a few roundings and no more.
    const double size = std::max(std::abs(state.left), std::abs(state.right));
    return 1e-10 * crossing.scale + 1e-13 * size;
}

/// Positive on the side of the threshold where the held value is the true one.
double distanceOf(Op op, const CrossingState& state) {
    if (!isRounding(op)) {
        const bool isAbove = (op == Op::Greater || op == Op::GreaterEqual) == (state.held != 0);
        return isAbove ? state.left - state.right : state.right - state.left;
    }
    const bool reachesDown = op == Op::Ceil || (op == Op::Truncate && state.held <= 0);
    const bool reachesUp = op == Op::Floor || (op == Op::Truncate && state.held >= 0);
    return std::min(state.left - (state.held - (reachesDown ? 1 : 0)), state.held + (reachesUp ? 1 : 0) - state.left);
}

} // namespace

double wantedValue(const Crossing& crossing, const CrossingState& state, double hysteresis) {
    const double distance = distanceOf(crossing.op, state);
    if ((distance == 0 && hysteresis <= 1) || distance < -hysteresis * bandOf(crossing, state)) {
        return *flat::applyOperation(crossing.op, state.left, state.right);
    }
    return state.held;
}

double marginOf(const Crossing& crossing, const CrossingState& state, double hysteresis) {
    return distanceOf(crossing.op, state) + hysteresis * bandOf(crossing, state);
}

} // namespace weir::kernel
