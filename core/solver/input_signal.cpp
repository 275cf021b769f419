#include "core/solver/input_signal.h"

#include <cmath>

namespace weir::solver {

double InputSignal::slope() const {
    if (!isInterpolated_ || passed_ == 0 || passed_ == table_.times.size()) {
        return 0;
    }
    return (table_.values[passed_] - table_.values[passed_ - 1]) / (table_.times[passed_] - table_.times[passed_ - 1]);
}

double InputSignal::valueAt(double time) const {
    if (passed_ == 0) {
        return table_.values.front();
    }
    if (isInterpolated_ && time == nextRow()) {
        return table_.values[passed_];
    }
    return table_.values[passed_ - 1] + slope() * (time - table_.times[passed_ - 1]);
}

double InputSignal::nextRow() const {
    return passed_ < table_.times.size() ? table_.times[passed_] : HUGE_VAL;
}

bool InputSignal::advanceTo(double time) {
    const std::size_t before = passed_;
    while (nextRow() <= time) {
        ++passed_;
    }
    return passed_ != before;
}

} // namespace weir::solver
