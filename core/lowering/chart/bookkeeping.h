// The variables that a scan needs besides the user's own. Each is declared when it is first asked for.
#pragma once

#include "core/lowering/chart/unfolded_chart.h"

#include <unordered_set>

namespace weir::lowering::chart {

/// The value that a variable had when the last scan began, from which its edges are told.
struct EdgeMemory {
    ExpressionPtr memory;
    Value watched; ///< The variable itself, without `pre`.
    Scope* clock = nullptr;
    bool isSampled = false; ///< It is an input, or has an equation.
};

class Bookkeeping {
public:
    Bookkeeping(const Scope& chart, double scan);

    /// The same variable for the same `element` and `role`. `path` is only for its name.
    ExpressionPtr variable(const void* element, const NamePath& path, const std::string& role, ValueType type,
                           SourceRange range);
    /// One that nothing else uses.
    ExpressionPtr temporary(const std::string& role, ValueType type, SourceRange range);
    /// A Boolean that every scan begins by clearing.
    ExpressionPtr flag(const Step& step, const std::string& role);
    ExpressionPtr flag(const Scope& scope, const std::string& role);

    ExpressionPtr enters(const Step& step) { return flag(step, "enters"); }
    ExpressionPtr leaves(const Step& step) { return flag(step, "leaves"); }
    /// Whether the chart or workspace takes part in this scan.
    ExpressionPtr runs(const Scope& clock);
    ExpressionPtr isEnabled(const Scope& workspace);
    /// The scans that a workspace has let pass since its last turn.
    ExpressionPtr phase(const Scope& workspace);
    /// Whether a copy of a procedure is taken by a call that runs by itself.
    ExpressionPtr isRunning(const Scope& process);
    /// Whether a macro step has been aborted, and so has something to resume.
    ExpressionPtr hasHistory(const Step& macro);

    /// The parameter that holds the seconds between scans.
    const ExpressionPtr& scan() const { return scan_; }
    /// The parameter that holds the time of the first scan. It has no value: an initial equation must give it one.
    const ExpressionPtr& firstScan() const { return firstScan_; }
    /// A parameter: the whole microseconds between the scans of the chart or of a workspace.
    ExpressionPtr microseconds(const Scope& clock);
    /// The state of the generator behind `random()`.
    ExpressionPtr randomState();
    /// The function behind `println`.
    Name printFunction();

    ExpressionPtr edgeMemory(const NamePath& watched, ValueType type, bool isSampled, Scope& clock, SourceRange range);
    /// By the name of what they watch.
    const std::map<std::string, std::vector<EdgeMemory>>& edgeMemories() const { return edgeMemories_; }

    /// `wanted`, or something like it that the lowered class does not have yet.
    Name freshName(const std::string& wanted);
    const std::vector<ExpressionPtr>& flags() const { return flags_; }
    /// The variables of the chart's algorithm that are neither flags nor edge memories.
    const std::vector<ExpressionPtr>& others() const { return others_; }
    const std::vector<model::Component>& components() const { return components_; }
    const std::vector<model::ClassPtr>& functions() const { return functions_; }

private:
    ExpressionPtr flag(const void* element, const NamePath& path, const std::string& role, SourceRange range);
    ExpressionPtr addVariable(const std::string& name, ValueType type, SourceRange range);
    void hideLast();
    ExpressionPtr addParameter(const std::string& name, ValueType type, ExpressionPtr value, std::string doc);

    const Scope& chart_;
    std::unordered_set<Name> names_;
    std::vector<model::Component> components_;
    std::vector<model::ClassPtr> functions_;
    std::map<std::pair<const void*, std::string>, ExpressionPtr> known_;
    std::vector<ExpressionPtr> flags_;
    std::vector<ExpressionPtr> others_;
    std::map<std::string, std::vector<EdgeMemory>> edgeMemories_;
    ExpressionPtr scan_;
    ExpressionPtr firstScan_;
    int renamings_ = 0;
};

/// A discrete variable that starts at zero.
model::Component heldVariable(Name name, ValueType type, SourceRange range);

// The results of a step.

ExpressionPtr isActive(const Step& step);
ExpressionPtr timerOf(const Step& step);
ExpressionPtr secondsOf(const Step& step);

} // namespace weir::lowering::chart
