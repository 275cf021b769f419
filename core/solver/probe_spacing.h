// How often crossings must be looked at, so that none comes and goes unseen. The integrator's steps do not tell,
// since a crossing may follow a fast signal that no derivative depends on.
#pragma once

#include <array>
#include <span>
#include <vector>

namespace weir::solver {

/// It starts short and grows, so that it meets the period of a signal from below and cannot lock on to a multiple.
class ProbeSpacing {
public:
    /// For a run of this length.
    explicit ProbeSpacing(double span) : shortest_(1e-7 * span), longest_(span / 500), spacing_(shortest_) {}

    double value() const { return spacing_; }
    /// Takes the margins of the crossings at a probe that found no event.
    void note(double time, std::span<const double> margins);
    /// After an event, at which margins may jump.
    void forgetTrend() { known_ = 0; }

private:
    double shortest_;
    double longest_;
    double spacing_;
    int known_ = 0;
    std::array<double, 2> times_{};
    std::array<std::vector<double>, 2> margins_;
    std::vector<double> peaks_;
};

} // namespace weir::solver
