// All that happens at one instant: the initial problem, and passes through the equations until nothing changes.
#pragma once

#include "hybrid_system.h"

namespace weir {

/// Its functions throw `Fault` where the equations fail, and `RunError` where the run must end.
class Events {
public:
    Events(HybridSystem& system, double start) : system_(system), inputs_(system.catalogue.input_tables, start) {}

    void initialise(double time);
    /// Gives inputs new values on the way. Returns whether anything changed that the derivatives depend on.
    bool iterate(const std::vector<Setting>& new_inputs = {});

    /// Sets time, and the inputs that follow tables.
    void set_time(double time);
    void compute_continuous();
    /// For a point past a crossing, where the equations fail under the conditions that are held: computes them under
    /// those that hold there. The variables are saved first, for the caller to restore.
    void look_past_crossing();
    /// Carries out what the statements have asked for between events, and extends the delays' past.
    void accept();
    void record_delays();
    bool would_end_run() const;
    bool is_terminated() const { return is_terminated_; }

    /// The next time that is known to have an event. Without samples, which may turn out to change nothing.
    double next(bool with_samples) const;
    /// After which the delays still read only what has been recorded.
    double longest_step() const;

private:
    struct Ticker {
        double start;
        double interval;
        double count; ///< Times are computed from it, so that no rounding error accumulates.

        double next() const { return start + count * interval; }
    };

    bool solves_initial_problem(double homotopy, bool is_wide);
    bool follow_homotopy();
    void start_samples();
    bool raise_samples();
    void pass();
    bool apply_effects(bool passing_ones);
    double next_break() const;
    Vector drivers() const;

    HybridSystem& system_;
    TableInputs inputs_;
    std::vector<Ticker> tickers_;
    Vector instants_;
    Vector delays_;
    std::vector<bool> has_warned_;
    bool is_terminated_ = false;
};

} // namespace weir
