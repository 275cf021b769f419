// One run of a model: set parameters and inputs, advance, read variables.
#pragma once

#include "command_line.h"
#include "hybrid_system.h"

#include <memory>

namespace weir {

/// Its functions throw `UsageError` for a wrong name or value, and `RunError` if the model fails.
class Simulation {
public:
    /// The experiment's length only sets the scale of the steps. A run may go on beyond its stop time.
    Simulation(std::unique_ptr<HybridSystem> system, const Experiment& experiment);
    ~Simulation();

    /// An input at any time, which is an event. A parameter or an initial value only before anything is computed.
    void set(const std::string& name, double value);
    /// Passes all events up to and at that time, unless the model ends the run before.
    void advance_to(double time);
    double get(const std::string& name);

    double time() const { return system_->time; }
    bool is_terminated() const;

    /// The whole experiment, written as CSV.
    void run(const Request& request);

protected:
    /// With all variables computed for the present time and inputs.
    HybridSystem& current();

private:
    class Run;

    std::unique_ptr<HybridSystem> system_;
    Experiment experiment_;
    std::vector<Setting> new_inputs_;
    std::unique_ptr<Run> run_; ///< Null until something is computed.
};

} // namespace weir
