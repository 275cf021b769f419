#include "gui/plot/thinned_curve.h"

#include "gui/run/recording.h"

#include <algorithm>
#include <cmath>

namespace weir::gui {
namespace {

constexpr std::size_t groupSize = 32;
constexpr std::size_t pointsPerPixel = 4;

} // namespace

void ThinnedCurve::Extremes::include(const Extremes& other) {
    least = other.least.value < least.value ? other.least : least;
    most = other.most.value > most.value ? other.most : most;
}

ThinnedCurve::Extremes ThinnedCurve::element(std::size_t level, std::size_t index) const {
    if (level > 0) {
        return levels_[level - 1][index];
    }
    const Sample sample{index, recording_->value(column_, index)};
    return {sample, sample};
}

void ThinnedCurve::summariseNewRows() {
    for (std::size_t level = 0, groups = recording_->rowCount() / groupSize; groups > 0; ++level, groups /= groupSize) {
        levels_.resize(std::max(levels_.size(), level + 1));
        for (std::size_t group = levels_[level].size(); group < groups; ++group) {
            Extremes extremes = element(level, group * groupSize);
            for (std::size_t index = 1; index < groupSize; ++index) {
                extremes.include(element(level, group * groupSize + index));
            }
            levels_[level].push_back(extremes);
        }
    }
}

ThinnedCurve::Extremes ThinnedCurve::extremesOf(std::size_t begin, std::size_t end) const {
    Extremes extremes = element(0, begin);
    for (std::size_t level = 0; begin < end; ++level, begin /= groupSize, end /= groupSize) {
        while (begin < end && begin % groupSize != 0) {
            extremes.include(element(level, begin++));
        }
        while (begin < end && end % groupSize != 0) {
            extremes.include(element(level, --end));
        }
    }
    return extremes;
}

QPolygonF ThinnedCurve::points(double first, double last, std::size_t pixels) {
    QPolygonF points;
    if (recording_->rowCount() == 0) {
        return points;
    }
    const auto add = [&](std::size_t row) {
        points << QPointF(recording_->time(row), recording_->value(column_, row));
    };
    // An event at the very edge has two rows, and both belong to the picture.
    const std::size_t begin = recording_->rowAt(std::nextafter(first, -HUGE_VAL));
    const std::size_t end = std::min(recording_->rowAt(last) + 2, recording_->rowCount());
    if (end - begin <= pointsPerPixel * pixels) {
        for (std::size_t row = begin; row < end; ++row) {
            add(row);
        }
        return points;
    }
    summariseNewRows();
    std::size_t next = begin;
    const auto addUpTo = [&](std::size_t limit) {
        if (next < limit) {
            const auto [least, most] = extremesOf(next, limit);
            for (const std::size_t row :
                 {next, std::min(least.row, most.row), std::max(least.row, most.row), limit - 1}) {
                if (row >= next) {
                    add(row);
                    next = row + 1;
                }
            }
        }
    };
    addUpTo(begin + 1);
    for (std::size_t pixel = 1; pixel <= pixels; ++pixel) {
        addUpTo(recording_->rowAt(std::lerp(first, last, static_cast<double>(pixel) / static_cast<double>(pixels))) +
                1);
    }
    addUpTo(end);
    return points;
}

} // namespace weir::gui
