// One run's copy of a model: the machine that holds its values, and what its routines call on.
#pragma once

#include "core/solver/delay_line.h"
#include "core/solver/input_signal.h"
#include "core/solver/loop_solver.h"

namespace weir::solver {

class Instance final : public kernel::Host {
public:
    Instance(const kernel::Program& program, const Settings& settings, Diagnostics& diagnostics,
             const std::stop_token& stop);

    kernel::Machine& machine() { return machine_; }
    const kernel::Program& program() const { return machine_.program(); }
    const analysis::System& system() const { return *program().system; }
    Statistics& statistics() { return statistics_; }

    /// Sets time, and the inputs with it.
    void setTime(double time);
    void setStates(std::span<const double> states);
    /// Notes the present values as the guesses to fall back on.
    void keepStartValues();

    /// Runs a routine with no effects left from before. False on a fault.
    bool run(kernel::RoutineId routine, Search search);
    /// The same, onto a tape.
    bool record(kernel::RoutineId routine, Search search, kernel::Tape& tape);
    /// For a point past a crossing, where the equations fail under the conditions that are held: computes all
    /// continuous variables under the conditions that hold there, and calls `use` before the held ones are put back.
    bool lookPastCrossing(const std::function<void()>& use);
    /// Ends the run with the machine's fault.
    [[noreturn]] void failWithFault() const;
    /// Ends the run at the present time.
    [[noreturn]] void fail(Diagnostic diagnostic) const;

    void warn(Diagnostic diagnostic);

    /// Takes the inputs of the delays as final for the present time. Throws `Error`.
    void recordDelays();
    /// The longest step after which the delays still read only what has been recorded.
    double longestStep() const;
    /// The next time at which an input table has a row, or a jump comes out of a delay.
    double nextBreak() const;
    /// Passes the breaks up to the present time, and returns whether there were any.
    bool passBreaks();

private:
    bool solve(std::size_t loop) override;
    bool settle(std::size_t mixedLoop) override;
    double delayed(std::size_t delay) override;
    bool linearise(std::size_t loop) override { return loops_[loop].linearise(); }
    void applyInverse(std::size_t loop, std::span<double> values, bool isTransposed) override {
        loops_[loop].applyInverse(values, isTransposed);
    }

    kernel::Machine machine_;
    Diagnostics& diagnostics_;
    std::stop_token stop_;
    Search search_ = Search::Wide;
    std::deque<LoopSolver> loops_;
    std::vector<bool> hasWarned_; ///< For each loop.
    int mixedDepth_ = 0;
    std::vector<InputSignal> inputs_;
    std::vector<DelayLine> delays_;
    double lastEvent_;
    Statistics statistics_;
};

} // namespace weir::solver
