// A model as a run sees it: the routines that its equations became, and what those call on.
#pragma once

#include "crossings.h"
#include "delay_line.h"
#include "newton.h"
#include "operations.h"

namespace weir {

/// What a statement does besides computing. It counts only if the run accepts the values in hand.
struct Effect {
    enum class Type { print, warning, failure, terminate, reinit };

    Type type;
    bool is_passing;   ///< It happens in one pass of an event, and need not last to the end of it.
    std::size_t index; ///< Of a warning's statement, or of a state.
    double value;
    std::string message;
};

class HybridSystem {
public:
    HybridSystem(const Catalogue& names, const Structure& form);
    virtual ~HybridSystem() = default;

    /// Parameters, inputs and guesses.
    virtual void set_start_values() = 0;
    virtual void solve_initial_problem() {}
    /// The first part of a pass through an event. Only this and the initial problem change discrete variables.
    virtual void update_discrete() {}
    virtual void compute_derivatives() {}
    /// All else that changes between events, once the derivatives are known.
    virtual void compute_outputs() {}
    /// Whether a discrete variable differs from its `pre`.
    virtual bool has_changed() const { return false; }

    virtual void get_states(double*) {}
    virtual void set_states(const double*) {}
    virtual void get_derivatives(double*) {}
    /// The discrete variables that the derivatives depend on.
    virtual void get_drivers(double*) {}
    /// The times with which time is compared.
    virtual void get_instants(double*) {}
    virtual void get_samples(double* /*starts*/, double* /*intervals*/) {}
    virtual void get_delays(double* /*inputs*/, double* /*delays*/, double* /*limits*/) {}
    virtual void get_constraints(double* /*jacobian*/, double* /*candidates*/) {}

    virtual void* variables() = 0;
    /// Sets each `pre` to its variable.
    virtual void remember() = 0;
    /// Sets each variable to its `pre`.
    virtual void recall() = 0;
    /// Puts a copy of the variables aside, for `restore`.
    virtual void save() = 0;
    virtual void restore() = 0;

    const Catalogue& catalogue;
    const Structure& structure;
    std::vector<Setting> settings;

    double time = 0;
    double last_event = 0;
    bool is_instant_passed = false; ///< So that `time > t` holds at t.
    bool is_terminal = false;
    double homotopy = 1;
    bool searches_widely = true;
    std::vector<bool> is_sample_due;
    std::vector<Integer> state_choices;
    Crossings crossings;
    std::vector<DelayLine> delay_lines;
    std::vector<Effect> effects;

protected:
    using Reader = std::function<void(double*)>;

    void apply_settings();
    /// Solves an algebraic loop, from the unknowns that `read` gives.
    void solve(std::size_t loop, const Reader& read, const Newton::Residuals& residuals);
    /// Finds discrete values that `compute` gives back as it was given them.
    void settle(const std::vector<bool>& is_boolean, const Reader& read,
                const std::function<void(const double*)>& compute);

    double delayed(std::size_t k, double delay) const;
    double delayed(std::size_t k, double delay, double present) const;
    void print(const Text& line, const Text& file);
    void warn(std::size_t statement, const Text& message, bool is_passing);
    void fail(const Text& message, bool is_passing);
    void terminate(const Text& message, bool is_passing);
    void reinit(std::size_t state, double value);

private:
    std::vector<Newton> solvers_;
};

/// Holds the values of a model.
template <typename Variables>
class SystemOf : public HybridSystem {
public:
    using HybridSystem::HybridSystem;

    void* variables() final { return &v; }
    void remember() final { pre = v; }
    void recall() final { v = pre; }
    void save() final { saved_ = v; }
    void restore() final { v = saved_; }

    Variables v{};
    Variables pre{}; ///< As they were before the present pass of an event.

private:
    Variables saved_{};
};

} // namespace weir
