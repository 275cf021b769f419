// The past of a signal, for `delay`.
#pragma once

#include <deque>
#include <optional>

namespace weir::solver {

class DelayLine {
public:
    /// Times never fall. Two values at one time are a jump.
    void record(double time, double value);
    /// Drops what is no longer needed for times from this one on.
    void forgetBefore(double time);

    /// The value at `time - duration`; before the first record, that one's. A jump counts as made if it arrives
    /// before `time`, or at `time` when that is no later than `lastEvent`. `present` is the value at `time`, if known.
    double valueAt(double time, double duration, double lastEvent, std::optional<double> present) const;
    /// When the next jump arrives, after `time`. Infinite if none is on its way.
    double nextJump(double time, double duration) const;

private:
    struct Point {
        double time;
        double value;
    };

    double interpolate(std::size_t right, double time) const;

    std::deque<Point> points_;
    std::deque<double> jumps_;
};

} // namespace weir::solver
