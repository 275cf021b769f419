// Helps while a condition or a step's actions are being typed: the names that fit, and the first fault so far.
#pragma once

#include "core/lowering/chart/unfolded_chart.h"

namespace weir::lowering::chart {

class PhraseCheck {
public:
    /// For one level of a chart, which may have faults of its own. Throws an `Error` for a chart past the limits.
    PhraseCheck(model::SnapshotPtr snapshot, const model::ClassEntry& entry, const NamePath& container);

    /// What may follow these names and a dot, or without any begin a name. Sorted, and spelt as they are typed.
    std::vector<std::string> namesAfter(const NamePath& path) const;

    // Each throws an `Error` at the first fault.

    void checkCondition(const model::Expression& condition) const;
    void checkActions(std::vector<model::Action> actions) const;

private:
    model::SnapshotPtr snapshot_;
    UnfoldedChart chart_;
    Scope* scope_ = nullptr;
};

} // namespace weir::lowering::chart
