// Writes the flat statements of one function or algorithm.
#pragma once

#include "core/flatten/translation.h"

namespace weir::flatten {

class Emitter {
public:
    /// Whether new locals are sure to be zero, as they are before anything else in a function has run.
    enum class Freshness { Untouched, Unknown };

    Emitter(Translation& translation, IndexedVector<flat::LocalId, flat::Type>& locals, flat::Statements& body)
        : translation_(translation), locals_(locals), block_(&body) {}

    void add(flat::Statement statement) { block_->push_back(std::move(statement)); }
    /// Leaf by leaf, all at once. Leaves that are their own target are left out.
    void assign(const Value& target, const Value& value, SourceRange range);

    /// Consecutive new locals, arranged like `pattern`.
    Value newHome(const Value& pattern);
    /// New locals that are given this value.
    Value store(const Value& value, SourceRange range, Freshness freshness = Freshness::Unknown);

    /// The statements that `fill` adds, which a run may execute any number of times.
    flat::Statements nested(const std::function<void()>& fill);
    bool isNested() const { return depth_ > 0; }
    /// Runs `fill`, and keeps its statements only if it does not throw.
    void allOrNothing(const std::function<void()>& fill);

    /// The variables of the model that have been assigned, perhaps more than once.
    std::vector<flat::VariableId> assigned;
    bool hasEffects = false;

private:
    Translation& translation_;
    IndexedVector<flat::LocalId, flat::Type>& locals_;
    flat::Statements* block_;
    int depth_ = 0;
};

/// Each leaf of `value` that is known, and otherwise the local that holds it.
Value knownOrHome(const Value& value, const Value& home);

} // namespace weir::flatten
