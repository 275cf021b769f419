// The way into a run in progress, for whatever sets its free inputs from outside.
#pragma once

#include "core/kernel/machine.h"

namespace weir::solver {

/// Is called on the run's thread, which waits for it.
class Intervention {
public:
    virtual ~Intervention() = default;

    /// Once, before the first row. The machine lasts until the last.
    virtual void attach(kernel::Machine& machine) = 0;
    /// At an instant at which these samples are due, before anything has reacted to them. It may give new values to
    /// discrete free inputs that follow no table.
    virtual void beforeSamples(std::span<const flat::VariableId> due) = 0;
};

} // namespace weir::solver
