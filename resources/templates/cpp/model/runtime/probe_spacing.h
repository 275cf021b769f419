// How often the crossings must be looked at, so that none comes and goes unseen. The integrator's steps do not tell,
// since a crossing may follow a fast signal that no derivative depends on.
#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

namespace weir {

/// It starts short and grows, so that it meets the period of a signal from below and cannot lock on to a multiple.
class ProbeSpacing {
public:
    explicit ProbeSpacing(double span) : shortest_(1e-7 * span), longest_(span / 500), spacing_(shortest_) {}

    double value() const { return spacing_; }
    /// After an event, at which margins may jump.
    void forget_trend() { known_ = 0; }

    /// Takes the margins of the crossings at a probe that found no event.
    void note(double time, const std::vector<double>& margins) {
        if (known_ > 0 && time - times_[1] < 0.2 * shortest_) {
            return;
        }
        peaks_.resize(margins.size());
        double allowed = 2 * spacing_;
        for (std::size_t index = 0; known_ == 2 && index < margins.size(); ++index) {
            const double earlier_slope = (margins_[1][index] - margins_[0][index]) / (times_[1] - times_[0]);
            const double slope = (margins[index] - margins_[1][index]) / (time - times_[1]);
            const double curvature = std::abs(slope - earlier_slope) / (time - times_[0]);
            // Between two probes a margin may bend by as much as it has to spare, or by a small part of its swing.
            peaks_[index] = std::max(peaks_[index], margins[index]);
            const double room = std::max(margins[index], 0.01 * peaks_[index]) + 1e-6;
            allowed = curvature * allowed * allowed > room ? std::sqrt(room / curvature) : allowed;
        }
        spacing_ = known_ == 2 ? std::clamp(std::max(allowed, spacing_ / 4), shortest_, longest_) : spacing_;
        known_ = std::min(known_ + 1, 2);
        times_[0] = times_[1];
        times_[1] = time;
        margins_[0].swap(margins_[1]);
        margins_[1] = margins;
    }

private:
    double shortest_;
    double longest_;
    double spacing_;
    int known_ = 0;
    double times_[2]{};
    std::vector<double> margins_[2];
    std::vector<double> peaks_;
};

} // namespace weir
