// One chart of a running model, as a debugger needs it: under which names its steps and variables are in the results,
// in each call of each procedure, and whether a condition holds.
#pragma once

#include "core/model/snapshot.h"

#include <functional>
#include <map>
#include <unordered_map>

namespace weir::study {

/// A Boolean is 0 or 1.
using LiveValue = std::variant<double, std::string>;
/// Gives the value of a variable, by its name in the results.
using ValueSource = std::function<std::optional<LiveValue>(const std::string&)>;

class RunningChart {
public:
    /// The chart itself, a macro step, a workspace, or one copy of a procedure.
    struct Level {
        std::string path; ///< In the results, as all here.
        std::string call; ///< Of the innermost call that it lies in: `Dose[2]`, or a procedure step's name. Or empty.
        std::vector<Name> steps;
        std::unordered_map<Name, std::string> results; ///< Of its steps and variables.
        /// By their text. They are in Modelica's terms, and name variables from the top of the chart.
        std::unordered_map<std::string, model::ExpressionPtr> conditions;
    };

    /// `path` is that of the module, or empty if the chart is the model. The chart has no errors.
    RunningChart(model::SnapshotPtr snapshot, const model::ClassEntry& entry, std::string path);

    const model::ClassEntry& entry() const { return entry_; }
    /// The class that holds its steps: its own, or one that it extends.
    const model::ClassEntry& author() const { return *author_; }
    const std::string& path() const { return path_; }
    std::string resultName(const std::string& name) const { return path_.empty() ? name : path_ + '.' + name; }

    /// By the macro steps, procedures and workspaces around them, joined by dots.
    const std::map<std::string, std::vector<Level>>& levels() const { return levels_; }
    /// Nothing if the results do not tell, as for a random number, or an edge of a variable that is at its new level.
    std::optional<bool> holds(const model::Expression& condition, const ValueSource& values) const;

private:
    model::SnapshotPtr snapshot_;
    const model::ClassEntry& entry_;
    const model::ClassEntry* author_;
    std::string path_;
    std::map<std::string, std::vector<Level>> levels_;
};

using RunningCharts = std::vector<std::shared_ptr<const RunningChart>>;

} // namespace weir::study
