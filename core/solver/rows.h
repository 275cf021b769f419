// Writes the rows of a result: on the grid of output times, and on both sides of an event.
#pragma once

#include "core/solver/instance.h"

namespace weir::solver {

class Rows {
public:
    Rows(Instance& instance, const Settings& settings, Observer& observer);

    /// The next time on the grid. Infinite once the stop time has its row.
    double next() const;
    bool isComplete() const { return isComplete_; }
    /// Writes the present values, for a time that is due. Like those below, it throws `Error` for one that is not
    /// finite.
    void write();

    void beforeEvent();
    /// Writes both sides if they differ. Otherwise one row, if it is due or `isLast` and the time has none yet.
    void afterEvent(bool isLast);

private:
    /// Whether the next time on the grid is this one, give or take rounding.
    bool isDueAt(double time) const;
    void read(std::vector<double>& values);
    double takeTime();
    void emit(double time, const std::vector<double>& values);

    Instance& instance_;
    const Settings& settings_;
    Observer& observer_;
    std::size_t passed_ = 0;
    bool isComplete_ = false;
    std::vector<double> before_;
    std::vector<double> after_;
    std::vector<double> written_;
    double writtenTime_ = -std::numeric_limits<double>::infinity();
};

} // namespace weir::solver
