// Puts a switch before each input of each chart, so that a console can take it over while the run goes on.
#pragma once

#include "core/solver/intervention.h"
#include "core/solver/simulate.h"
#include "core/study/console.h"

#include <unordered_set>

namespace weir::study {

struct LiveInputs {
    /// Two free inputs that were added to the model.
    struct Switch {
        flat::VariableId isForced;
        flat::VariableId value;
        flat::Type type = flat::Type::Real;
    };

    RunningCharts charts;
    std::unordered_set<flat::InstanceId> instances; ///< Of the charts.
    std::unordered_map<std::string, Switch> switches;
    std::vector<std::string> texts; ///< The string variables whose columns follow all the others.
};

/// Changes the model, and `columns` so that an input shows what its chart reads. `root` is the model's class.
LiveInputs addLiveInputs(const model::SnapshotPtr& snapshot, const model::ClassEntry& root, flat::Model& model,
                         std::vector<flat::VariableId>& columns);

/// Stands between the solver and its observer, and works the switches as the console says.
class ConsoleRelay : public solver::Intervention, public solver::Observer {
public:
    ConsoleRelay(const LiveInputs& inputs, Console& console, solver::Observer& observer);

    void attach(kernel::Machine& machine) override;
    void beforeSamples(std::span<const flat::VariableId> due) override;

    void row(double time, std::span<const double> values) override;
    void print(double time, std::string_view line) override { observer_.print(time, line); }
    void end(const solver::Statistics& statistics) override { observer_.end(statistics); }

private:
    const LiveInputs& inputs_;
    Console& console_;
    solver::Observer& observer_;
    kernel::Machine* machine_ = nullptr;
    std::unordered_set<flat::VariableId> scans_; ///< The samples that are those of charts.
    std::vector<double> handles_;                ///< Of the texts, as last reported.
};

} // namespace weir::study
