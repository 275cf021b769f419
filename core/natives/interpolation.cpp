#include "core/natives/interpolation.h"

#include "core/natives/natives.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace weir::natives {
namespace {

Stencil holding(std::size_t point, int order) {
    return {{point, point}, {order == 0 ? 1.0 : 0.0, 0}};
}

/// Fritsch and Butland (1984), or Steffen (1990): no slope at an extreme, and elsewhere none that overshoots.
double monotoneSlope(Smoothness smoothness, double before, double after, double widthBefore, double widthAfter) {
    if (before * after <= 0) {
        return 0;
    }
    const double width = widthBefore + widthAfter;
    if (smoothness == Smoothness::FritschButland) {
        return 3 * width / ((width + widthAfter) / before + (width + widthBefore) / after);
    }
    const double parabola = (before * widthAfter + after * widthBefore) / width;
    return std::copysign(std::min({2 * std::abs(before), 2 * std::abs(after), std::abs(parabola)}), before);
}

std::vector<double> continued(std::vector<double> inner) {
    const std::size_t next = inner.size() > 1 ? 1 : 0;
    const double lower = inner.front() - inner[next];
    const double upper = inner.back() - inner[inner.size() - 1 - next];
    inner.insert(inner.begin(), {inner.front() + 2 * lower, inner.front() + lower});
    inner.insert(inner.end(), {inner.back() + upper, inner.back() + 2 * upper});
    return inner;
}

} // namespace

Axis::Axis(std::vector<double> points, Smoothness smoothness, Extrapolation extrapolation, bool allowsJumps)
    : points_(std::move(points)), smoothness_(smoothness), extrapolation_(extrapolation) {
    const bool mayRepeat = allowsJumps && !isSpline();
    for (std::size_t at = 1; at < points_.size(); ++at) {
        if (!(points_[at] > points_[at - 1] || (mayRepeat && points_[at] == points_[at - 1]))) {
            throw Failure(fmt::format("the grid of a table must rise, and point {} is {} after {}", at + 1, points_[at],
                                      points_[at - 1]));
        }
    }
    if (isPeriodic() && points_.front() == points_.back()) {
        throw Failure("a periodic table needs a period above zero");
    }
}

Stencil Axis::stencil(double position, double probe, int order) const {
    const double first = points_.front();
    const double last = points_.back();
    if (points_.size() == 1) {
        return holding(0, order);
    }
    if (probe < first || probe > last) {
        if (!isPeriodic()) {
            return beyond(probe > last, position, order);
        }
        const double shift = std::floor((probe - first) / (last - first)) * (last - first);
        position -= shift;
        probe -= shift;
    }
    const std::size_t segment = std::upper_bound(points_.begin() + 1, points_.end() - 1, probe) - points_.begin() - 1;
    if (smoothness_ == Smoothness::Constant) {
        return holding(probe >= last ? segment + 1 : segment, order);
    }
    return within(segment, position, order, isSpline());
}

Stencil Axis::within(std::size_t segment, double position, int order, bool isCubic) const {
    const double width = points_[segment + 1] - points_[segment];
    if (width == 0) {
        return holding(position < points_[segment] ? segment : segment + 1, order);
    }
    const double s = (position - points_[segment]) / width;
    Stencil stencil{{segment, segment + 1}};
    double rise = order == 0 ? s : order == 1 ? 1 / width : 0;
    if (isCubic && order == 0) {
        rise = s * s * (3 - 2 * s);
        stencil.ofSlope = {width * s * (1 - s) * (1 - s), width * s * s * (s - 1)};
    } else if (isCubic && order == 1) {
        rise = 6 * s * (1 - s) / width;
        stencil.ofSlope = {(1 - s) * (1 - 3 * s), s * (3 * s - 2)};
    } else if (isCubic) {
        rise = (6 - 12 * s) / (width * width);
        stencil.ofSlope = {(6 * s - 4) / width, (6 * s - 2) / width};
    }
    stencil.ofValue = {(order == 0 ? 1 : 0) - rise, rise};
    return stencil;
}

Stencil Axis::beyond(bool isAbove, double position, int order) const {
    const std::size_t end = isAbove ? points_.size() - 1 : 0;
    if (extrapolation_ == Extrapolation::None && (position < points_.front() || position > points_.back())) {
        throw Failure(fmt::format("{} is outside the table, which runs from {} to {} and allows no extrapolation",
                                  position, points_.front(), points_.back()));
    }
    Stencil stencil = holding(end, order);
    if (extrapolation_ != Extrapolation::Linear) {
        return stencil;
    }
    if (!isSpline()) {
        const std::size_t segment = isAbove ? end - 1 : 0;
        return points_[segment] == points_[segment + 1] ? stencil : within(segment, position, order, false);
    }
    stencil.ofSlope[0] = order == 0 ? position - points_[end] : order == 1 ? 1 : 0;
    return stencil;
}

std::vector<double> Axis::slopes(std::span<const double> values) const {
    std::vector<double> slopes(points_.size());
    if (!isSpline() || points_.size() == 1) {
        return slopes;
    }
    const std::vector<double> all = secants(values);
    for (std::size_t at = 0; at < slopes.size(); ++at) {
        const double before = all[at + 1];
        const double after = all[at + 2];
        if (smoothness_ == Smoothness::Akima || smoothness_ == Smoothness::ModifiedAkima) {
            const std::array<double, 2> shares = akimaShares(all, at);
            slopes[at] = shares[0] * before + shares[1] * after;
        } else if (at == 0 || at + 1 == slopes.size()) {
            slopes[at] = at == 0 ? after : before;
        } else {
            slopes[at] =
                monotoneSlope(smoothness_, before, after, points_[at] - points_[at - 1], points_[at + 1] - points_[at]);
        }
    }
    return slopes;
}

std::vector<double> Axis::secants(std::span<const double> values) const {
    std::vector<double> inner;
    for (std::size_t at = 1; at < points_.size(); ++at) {
        inner.push_back((values[at] - values[at - 1]) / (points_[at] - points_[at - 1]));
    }
    return continued(std::move(inner));
}

std::array<double, 2> Axis::akimaShares(std::span<const double> secants, std::size_t point) const {
    const auto bend = [&](std::size_t at) {
        const double level = smoothness_ == Smoothness::ModifiedAkima ? std::abs(secants[at + 1] + secants[at]) / 2 : 0;
        return std::abs(secants[at + 1] - secants[at]) + level;
    };
    const double before = bend(point);
    const double after = bend(point + 2);
    return before + after > 0 ? std::array{after / (before + after), before / (before + after)} : std::array{0.5, 0.5};
}

} // namespace weir::natives
