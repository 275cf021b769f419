// Comparisons and roundings that hold their values between events. A narrow band of hysteresis keeps rounding noise at
// a threshold from raising events.
#pragma once

#include "structure.h"

#include <cmath>

namespace weir {

class Crossings {
public:
    explicit Crossings(List<Crossing> crossings) : margins(crossings.size()), crossings_(crossings) {}

    // Each takes its number, its operands and the value that it holds, and gives the value that it holds next.

    bool less(std::size_t k, double a, double b, bool held) { return hold(k, a < b, held, held ? b - a : a - b, a, b); }
    bool less_equal(std::size_t k, double a, double b, bool held) {
        return hold(k, a <= b, held, held ? b - a : a - b, a, b);
    }
    bool greater(std::size_t k, double a, double b, bool held) { return less(k, b, a, held); }
    bool greater_equal(std::size_t k, double a, double b, bool held) { return less_equal(k, b, a, held); }
    double floor(std::size_t k, double x, double held) { return round(k, x, std::floor(x), held, held, held + 1); }
    double ceil(std::size_t k, double x, double held) { return round(k, x, std::ceil(x), held, held - 1, held); }
    double truncate(std::size_t k, double x, double held) {
        return round(k, x, std::trunc(x), held, held <= 0 ? held - 1 : held, held >= 0 ? held + 1 : held);
    }

    bool may_change = false;
    /// Scales the band: 0 is none, and above 1 a value holds even at its threshold.
    double hysteresis = 0;
    /// How far each was from changing when it was last computed.
    std::vector<double> margins;
    /// One that would have changed since this was last cleared.
    const Crossing* changing = nullptr;

private:
    double round(std::size_t k, double x, double exact, double held, double low, double high) {
        return hold(k, exact, held, std::fmin(x - low, high - x), x, 0);
    }

    /// `distance` is positive on the side of the threshold where the held value is the true one.
    template <typename Value>
    Value hold(std::size_t k, Value exact, Value held, double distance, double a, double b) {
        const double band = 1e-10 * crossings_[k].scale + 1e-13 * std::fmax(std::abs(a), std::abs(b));
        margins[k] = distance + hysteresis * band;
        if (exact == held || !(margins[k] < 0 || (distance == 0 && hysteresis <= 1))) {
            return held;
        }
        changing = &crossings_[k];
        return may_change ? exact : held;
    }

    List<Crossing> crossings_;
};

} // namespace weir
