#include "core/solver/linear/band_lu.h"

#include "core/solver/linear/vectorised.h"

#include <algorithm>
#include <cmath>

namespace weir::solver {
namespace {

WEIR_VECTORISED void subtractLong(double* target, const double* source, double factor, std::size_t count) {
    WEIR_INDEPENDENT
    for (std::size_t index = 0; index < count; ++index) {
        target[index] -= factor * source[index];
    }
}

void subtractMultiple(double* target, const double* source, double factor, std::size_t count) {
    if (count == 1) {
        *target -= factor * *source;
    } else if (count == 2) {
        target[0] -= factor * source[0];
        target[1] -= factor * source[1];
    } else if (count > 0 && factor != 0) {
        subtractLong(target, source, factor, count);
    }
}

} // namespace

BandLu::BandLu(std::size_t size, std::size_t below, std::size_t above)
    : size_(size), below_(below), above_(std::min(above + below, size - 1)), stride_(std::min(below_ + above_, size)),
      offset_(stride_ < size ? above_ : 0), entries_(size * (stride_ + 1) + offset_), pivots_(size) {}

void BandLu::clear() {
    std::fill(entries_.begin(), entries_.end(), 0);
}

bool BandLu::factor() {
    for (std::size_t step = 0; step < size_; ++step) {
        const std::size_t count = std::min(below_, size_ - 1 - step);
        double* const column = &at(step, step);
        double* const largest =
            std::max_element(column, column + count + 1, [](double a, double b) { return std::abs(a) < std::abs(b); });
        const double inverse = 1 / *largest;
        if (!std::isfinite(inverse) || inverse == 0) {
            return false;
        }
        const auto distance = static_cast<std::size_t>(largest - column);
        pivots_[step] = step + distance;
        *largest = *column;
        *column = inverse;
        std::for_each(column + 1, column + count + 1, [&](double& entry) { entry *= inverse; });
        for (std::size_t other = step + 1; other <= std::min(step + above_, size_ - 1); ++other) {
            double* const rest = &at(step, other);
            std::swap(rest[0], rest[distance]);
            subtractMultiple(rest + 1, column + 1, rest[0], count);
        }
    }
    return true;
}

void BandLu::solve(std::span<double> values) {
    double* const x = values.data();
    for (std::size_t step = 0; step < size_; ++step) {
        std::swap(x[step], x[pivots_[step]]);
        subtractMultiple(x + step + 1, &at(step, step) + 1, x[step], std::min(below_, size_ - 1 - step));
    }
    for (std::size_t step = size_; step-- > 0;) {
        const std::size_t count = std::min(above_, step);
        x[step] *= at(step, step);
        subtractMultiple(x + step - count, &at(step - count, step), x[step], count);
    }
}

} // namespace weir::solver
