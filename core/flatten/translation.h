// The state of one flattening. Lookup needs values and values need lookup, so all its parts are handed this.
#pragma once

#include "core/base/cancellation.h"
#include "core/flatten/classes/instance_tree.h"
#include "core/flatten/sharing/influences.h"
#include "core/flatten/values/algebra.h"
#include "core/flatten/values/fault.h"

#include <map>
#include <unordered_set>

namespace weir::flatten {

struct ClockTable;
class FunctionTable;
class LinkGraph;
class Settings;

/// A condition on an expression that can be judged only when it is known which variables a `when` assigns.
struct DiscretenessCheck {
    ExpressionId expression;
    SourceRange range;
    std::string_view complaint;
};

struct Translation {
    const model::Snapshot& snapshot;
    Diagnostics& diagnostics;
    std::stop_token stop;
    flat::Model& model;
    Algebra& algebra;
    InstanceTree& tree;
    FunctionTable& functions;
    LinkGraph& links;
    ClockTable& clocks;
    Settings& settings;

    /// Expressions with the values of their parameters put in.
    std::unordered_map<ExpressionId, ExpressionId> substituted;
    /// Values written for a whole array or record, which each of its parts comes back to.
    std::map<std::pair<const ModifierNode*, const Frame*>, Value> sharedValues;
    std::vector<DiscretenessCheck> discretenessChecks;
    std::vector<flat::VariableId> assignedInWhen;
    Influences influences{model};
    /// Loop iterations and calls since the equation or declaration in hand was begun.
    std::size_t steps = 0;

    /// Counts one step, and fails past the limit.
    void step(SourceRange range);

    /// Fails if the model has grown past a limit, or the flattening was stopped.
    void checkLimits(SourceRange range) const;

    /// Runs `work`. An error in it is recorded against the instance, and the flattening goes on.
    template <typename Work>
    void attempt(const Instance& instance, const Work& work) {
        throwIfStopped(stop);
        steps = 0;
        try {
            work();
        } catch (const Error& error) {
            report(instance, error.diagnostic());
        }
    }

    /// A message that names no component is taken to be about the instance.
    void report(const Instance& instance, Diagnostic diagnostic);

    /// Adds one that no class declares. Its name is made from `purpose`, and its role is Internal unless one is given.
    flat::VariableId addVariable(std::string_view purpose, flat::Variable variable);

    /// Notes that a `when` assigns the variable, which makes it discrete.
    void assignInWhen(flat::VariableId id);

    /// Prefixed with the path of its instance.
    std::string pathOf(const Member& member) const;
};

} // namespace weir::flatten
