#include "delay_line.h"

#include <algorithm>
#include <cmath>

namespace weir {

void DelayLine::record(double time, double value, double longest) {
    if (!points_.empty() && points_.back().time == time) {
        const double before = points_.back().value;
        if (std::abs(value - before) <= 1e-9 * std::max(std::abs(value), std::abs(before))) {
            return;
        }
        jumps_.push_back(time);
    }
    points_.push_back({time, value});
    // Half at a time, so that forgetting costs no more than recording.
    if (const std::size_t half = points_.size() / 2; half > 8 && points_[half + 3].time < time - longest) {
        points_.erase(points_.begin(), points_.begin() + static_cast<std::ptrdiff_t>(half));
        jumps_.erase(jumps_.begin(), std::lower_bound(jumps_.begin(), jumps_.end(), points_.front().time));
    }
}

double DelayLine::next_jump(double time, double delay) const {
    const auto next = std::partition_point(jumps_.begin(), jumps_.end(), [&](double at) { return at + delay <= time; });
    return next == jumps_.end() ? HUGE_VAL : *next + delay;
}

double DelayLine::value_at(double time, double delay, double last_event, const double* present) const {
    if (present != nullptr && delay <= 0) {
        return *present;
    }
    const auto right = std::partition_point(points_.begin(), points_.end(), [&](const Point& point) {
        return point.time + delay < time || (point.time + delay == time && time <= last_event);
    });
    if (right == points_.begin()) {
        return points_.front().value;
    }
    if (right != points_.end()) {
        return interpolate(static_cast<std::size_t>(right - points_.begin()), time - delay);
    }
    const Point& last = points_.back();
    if (present == nullptr || time <= last.time) {
        return last.value;
    }
    return last.value + (*present - last.value) * (time - delay - last.time) / (time - last.time);
}

/// A cubic through the points on both sides, as far as they are not across a jump or crowded together.
double DelayLine::interpolate(std::size_t right, double time) const {
    const Point& a = points_[right - 1];
    const Point& b = points_[right];
    const double width = b.time - a.time;
    if (width <= 0 || a.value == b.value) {
        return a.value;
    }
    const bool reaches_left = right >= 2 && a.time - points_[right - 2].time > 0.02 * width;
    const bool reaches_right = right + 1 < points_.size() && points_[right + 1].time - b.time > 0.02 * width;
    const std::size_t first = right - (reaches_left ? 2 : 1);
    const std::size_t last = right + (reaches_right ? 1 : 0);
    double sum = 0;
    for (std::size_t index = first; index <= last; ++index) {
        double term = points_[index].value;
        for (std::size_t other = first; other <= last; ++other) {
            term *= other == index ? 1 : (time - points_[other].time) / (points_[index].time - points_[other].time);
        }
        sum += term;
    }
    return sum;
}

} // namespace weir
