// The discrete variables that say when the clocks of a schedule tick.
#pragma once

#include "core/flatten/clocks/clock_inference.h"

namespace weir::flatten {

class Ticks {
public:
    /// Adds the variables, and their equations, to the model.
    Ticks(Translation& translation, const Schedule& schedule);

    /// True for one event iteration at each tick of the partition.
    ExpressionId tick(std::size_t partition) const { return clocks_.at(partition).tick; }
    /// These two have their meaning at a tick.
    ExpressionId isFirst(std::size_t partition) const { return clocks_.at(partition).isFirst; }
    ExpressionId interval(std::size_t partition) const { return clocks_.at(partition).interval; }

private:
    struct Base {
        ExpressionId tick;
        ExpressionId number; ///< Of this tick, from 0.
    };
    struct Clock {
        ExpressionId tick;
        ExpressionId isFirst;
        ExpressionId interval;
    };

    Base addBase(const BaseClock& clock);
    Clock addClock(const SubClock& clock, const BaseClock& baseClock, const Base& base);
    ExpressionId seconds(const BaseClock& clock, std::int64_t ticks);
    /// A new variable that starts at zero. `value` is given that variable, and says what it equals.
    ExpressionId define(flat::Type type, SourceRange range, const std::function<ExpressionId(ExpressionId)>& value);
    ExpressionId startTime();

    Translation& translation_;
    flat::ExpressionPool& pool_;
    ExpressionId startTime_;
    std::map<std::size_t, Clock> clocks_;
};

} // namespace weir::flatten
