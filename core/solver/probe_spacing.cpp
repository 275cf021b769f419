#include "core/solver/probe_spacing.h"

#include <algorithm>
#include <cmath>

namespace weir::solver {

void ProbeSpacing::note(double time, std::span<const double> margins) {
    // Probes that are crowded together would show only noise.
    if (known_ > 0 && time - times_[1] < 0.2 * shortest_) {
        return;
    }
    peaks_.resize(margins.size());
    if (known_ == 2) {
        double allowed = 2 * spacing_;
        for (std::size_t index = 0; index < margins.size(); ++index) {
            const double earlierSlope = (margins_[1][index] - margins_[0][index]) / (times_[1] - times_[0]);
            const double slope = (margins[index] - margins_[1][index]) / (time - times_[1]);
            const double curvature = std::abs(slope - earlierSlope) / (time - times_[0]);
            // Between two probes a margin may bend by as much as it has to spare, or by a small part of its swing.
            peaks_[index] = std::max(peaks_[index], margins[index]);
            const double room = std::max(margins[index], 0.01 * peaks_[index]) + 1e-6;
            if (curvature * allowed * allowed > room) {
                allowed = std::sqrt(room / curvature);
            }
        }
        spacing_ = std::clamp(std::max(allowed, spacing_ / 4), shortest_, longest_);
    }
    known_ = std::min(known_ + 1, 2);
    times_ = {times_[1], time};
    margins_[0].swap(margins_[1]);
    margins_[1].assign(margins.begin(), margins.end());
}

} // namespace weir::solver
