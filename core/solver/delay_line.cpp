#include "core/solver/delay_line.h"

#include <algorithm>
#include <cmath>

namespace weir::solver {

void DelayLine::record(double time, double value) {
    if (!points_.empty() && points_.back().time == time) {
        const double before = points_.back().value;
        if (std::abs(value - before) <= 1e-9 * std::max(std::abs(value), std::abs(before))) {
            return;
        }
        if (jumps_.empty() || jumps_.back() != time) {
            jumps_.push_back(time);
        }
    }
    points_.push_back({time, value});
}

void DelayLine::forgetBefore(double time) {
    constexpr std::size_t kept = 3;
    while (points_.size() > kept && points_[kept].time < time) {
        points_.pop_front();
    }
    while (!jumps_.empty() && jumps_.front() < points_.front().time) {
        jumps_.pop_front();
    }
}

double DelayLine::nextJump(double time, double duration) const {
    const auto next =
        std::partition_point(jumps_.begin(), jumps_.end(), [&](double jump) { return jump + duration <= time; });
    return next == jumps_.end() ? HUGE_VAL : *next + duration;
}

double DelayLine::valueAt(double time, double duration, double lastEvent, std::optional<double> present) const {
    // Arrival times are computed as `nextJump` does, so that a jump is on the right side of its own event.
    const auto right = std::partition_point(points_.begin(), points_.end(), [&](const Point& point) {
        return point.time + duration < time || (point.time + duration == time && time <= lastEvent);
    });
    if (present && duration <= 0) {
        return *present;
    }
    if (right == points_.begin()) {
        return points_.front().value;
    }
    if (right != points_.end()) {
        return interpolate(right - points_.begin(), time - duration);
    }
    const Point& last = points_.back();
    return present && time > last.time
               ? std::lerp(last.value, *present, (time - duration - last.time) / (time - last.time))
               : last.value;
}

/// A cubic through the points on both sides, as far as they are not across a jump or crowded together.
double DelayLine::interpolate(std::size_t right, double time) const {
    const Point& a = points_[right - 1];
    const Point& b = points_[right];
    const double width = b.time - a.time;
    if (width <= 0 || a.value == b.value) {
        return a.value;
    }
    const bool reachesLeft = right >= 2 && a.time - points_[right - 2].time > 0.02 * width;
    const bool reachesRight = right + 1 < points_.size() && points_[right + 1].time - b.time > 0.02 * width;
    const std::size_t first = right - (reachesLeft ? 2 : 1);
    const std::size_t last = right + (reachesRight ? 1 : 0);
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

} // namespace weir::solver
