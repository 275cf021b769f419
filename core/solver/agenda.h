// The events whose times are known in advance: samples, comparisons with time, table rows and delayed jumps.
#pragma once

#include "core/solver/instance.h"

namespace weir::solver {

/// Times this close to `time` differ only by rounding, and count as one instant.
double slackAt(double time);

class Agenda {
public:
    /// `intervention` may be null.
    Agenda(Instance& instance, Intervention* intervention) : instance_(instance), intervention_(intervention) {}

    /// Starts the samples, once their times have been computed. Throws `Error`.
    void start();

    struct Next {
        double any;  ///< Of the times within one instant, the latest. Infinite if there is none.
        double firm; ///< The same without samples, which may turn out to change nothing.
    };
    /// After the present time.
    Next next() const;

    /// Makes the samples that are due true, and returns whether there are any.
    bool raiseSamples();
    void lowerSamples();

private:
    struct Ticker {
        flat::VariableId variable;
        double start;
        double interval;
        double count; ///< Of the next tick. Times are computed from it, so that no rounding error accumulates.

        double next() const { return start + count * interval; }
    };

    Instance& instance_;
    Intervention* intervention_;
    std::vector<Ticker> tickers_;
    std::vector<flat::VariableId> due_;
};

} // namespace weir::solver
