// A free input that follows a table.
#pragma once

#include "core/solver/simulate.h"

namespace weir::solver {

/// It stays on one segment of the table until it is advanced, so that each row is an event.
class InputSignal {
public:
    InputSignal(const InputTable& table, bool isInterpolated) : table_(table), isInterpolated_(isInterpolated) {}

    flat::VariableId variable() const { return table_.variable; }
    double valueAt(double time) const;
    double slope() const;
    /// Infinite after the last row.
    double nextRow() const;
    /// Passes the rows up to this time, and returns whether there were any.
    bool advanceTo(double time);

private:
    const InputTable& table_;
    bool isInterpolated_;
    std::size_t passed_ = 0;
};

} // namespace weir::solver
