// The recent past of one signal.
#pragma once

#include <cstddef>
#include <vector>

namespace weir {

class DelayLine {
public:
    /// A second value at one time is a jump. What is older than `longest` is forgotten.
    void record(double time, double value, double longest);
    /// When the first jump after `time` comes out.
    double next_jump(double time, double delay) const;
    /// A jump counts as passed if it came out by `last_event`. `present` is the input now, if that is known.
    double value_at(double time, double delay, double last_event, const double* present) const;

private:
    struct Point {
        double time;
        double value;
    };

    double interpolate(std::size_t right, double time) const;

    std::vector<Point> points_;
    std::vector<double> jumps_;
};

} // namespace weir
