// Interpolation along one axis of a table. A table of any dimension is a weighted sum of its values and slopes.
#pragma once

#include <array>
#include <span>
#include <vector>

namespace weir::natives {

// These count as the enumerations of Modelica.Blocks.Types do.

enum class Smoothness { Linear = 1, Akima, Constant, FritschButland, Steffen, ModifiedAkima };
enum class Extrapolation { Hold = 1, Linear, Periodic, None };

/// The weights of the values and slopes at two neighbouring points.
struct Stencil {
    std::array<std::size_t, 2> points{};
    std::array<double, 2> ofValue{};
    std::array<double, 2> ofSlope{};
};

class Axis {
public:
    /// Throws a `Failure` unless the points rise. With `allowsJumps`, and no spline, two may be equal.
    Axis(std::vector<double> points, Smoothness smoothness, Extrapolation extrapolation, bool allowsJumps = false);

    const std::vector<double>& points() const { return points_; }
    Extrapolation extrapolation() const { return extrapolation_; }
    bool isPeriodic() const { return extrapolation_ == Extrapolation::Periodic && points_.size() > 1; }
    bool isSpline() const { return smoothness_ != Smoothness::Linear && smoothness_ != Smoothness::Constant; }

    /// For the derivative of this order at `position`, of the segment that holds `probe`.
    Stencil stencil(double position, double probe, int order) const;
    /// The slope of the spline through `values` at each point. Zeros where there is no spline.
    std::vector<double> slopes(std::span<const double> values) const;

    /// The slope of each segment, and of two more at either end that continue their trend.
    std::vector<double> secants(std::span<const double> values) const;
    /// Akima's shares for the secants before and after a point.
    std::array<double, 2> akimaShares(std::span<const double> secants, std::size_t point) const;

private:
    Stencil within(std::size_t segment, double position, int order, bool isCubic) const;
    Stencil beyond(bool isAbove, double position, int order) const;

    std::vector<double> points_;
    Smoothness smoothness_;
    Extrapolation extrapolation_;
};

} // namespace weir::natives
