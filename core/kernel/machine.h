// Runs the routines of a program on its own registers. Its interpreter defines what each instruction does; native code
// takes over the stretches that it can, and hands back whatever is rare or goes wrong.
#pragma once

#include "core/kernel/program.h"

namespace weir::kernel {

class NativeCode;
class Tape;

/// The numerical methods that routines call on. A method that fails sets the machine's fault.
class Host {
public:
    virtual ~Host() = default;

    virtual bool solve(std::size_t loop) = 0;
    virtual bool settle(std::size_t mixedLoop) = 0;
    virtual double delayed(std::size_t delay) = 0;

    /// Factors the Jacobian of a loop that has just been solved. False if it is singular. Its unknowns stay.
    virtual bool linearise(std::size_t loop) = 0;
    /// Multiplies by the inverse of that Jacobian, or of its transpose.
    virtual void applyInverse(std::size_t loop, std::span<double> values, bool isTransposed) = 0;
};

struct Effect {
    std::uint32_t site = 0;
    double value = 0; ///< The handle of a message, or the new value of a state.
};

class Machine {
public:
    Machine(const Program& program, Host& host, std::stop_token stop, Engine engine = Engine::Automatic);
    Machine(const Machine&) = delete;
    Machine& operator=(const Machine&) = delete;
    ~Machine();

    /// False if a value left a function's domain or a loop was not solved; `fault` then says which. The caller may
    /// try again with other values. Throws `Error` past a limit, and `Cancelled`.
    bool run(RoutineId routine);
    /// The same, while the tape notes how each value follows from the states.
    bool record(RoutineId routine, Tape& tape);

    double& operator[](Register index) { return registers_[index]; }
    double& operator[](VariableId id) { return registers_[program_.registerOf[id]]; }
    double operator[](Register index) const { return registers_[index]; }
    double operator[](VariableId id) const { return registers_[program_.registerOf[id]]; }
    std::span<double> states() { return {registers_.data(), program_.states.size()}; }
    std::span<const double> registers() const { return registers_; }
    double time() const { return registers_[program_.time]; }
    const Program& program() const { return program_; }
    const std::string& text(double handle) const { return context_.text(handle); }
    double handleOf(std::string_view text) { return context_.handleOf(text); }
    std::size_t nativeRoutineCount() const;

    /// Its message does not name the time, which is in `faultTime`.
    Diagnostic fault;
    double faultTime = 0;
    /// Sets the fault, and returns false.
    bool fail(Diagnostic diagnostic);

    std::vector<Effect> effects; ///< They gather until the owner clears them.
    double hysteresis = 1;       ///< Scales the band of every crossing.

private:
    /// A sweep in progress.
    struct Turn {
        const Sweep* sweep = nullptr;
        std::uint32_t instance = 0;
    };

    bool execute(RoutineId id, std::uint32_t position);
    bool trace(const Routine& routine, std::uint32_t position);
    std::uint32_t step(const Routine& routine, std::uint32_t position);
    void move(Register target, Register source);
    bool sweep(std::uint32_t number);
    bool solve(std::uint32_t loop);
    Site siteOf(const Routine& routine, std::uint32_t position) const;
    bool executeRare(const Routine& routine, std::uint32_t position);
    bool call(const Routine& routine, std::uint32_t position);
    bool callNative(const Routine& routine, std::uint32_t position);
    bool computeText(const Routine& routine, std::uint32_t position);
    void countSteps(const Routine& routine, std::uint32_t position, std::size_t count);
    bool failAt(const Routine& routine, std::uint32_t position, const std::string& reason = {});

    const Program& program_;
    Host& host_;
    std::stop_token stop_;
    natives::Context context_;
    std::vector<double> registers_;
    std::vector<double> stack_;           ///< Arguments on their way, and the registers of interrupted recursions.
    std::vector<int> activeCalls_;        ///< For each function.
    std::vector<std::uint32_t> attempts_; ///< The positions of the Try instructions in force.
    std::vector<natives::Argument> nativeArguments_;
    std::unique_ptr<NativeCode> native_;
    Tape* tape_ = nullptr;
    Turn turn_;
    int callDepth_ = 0;
    std::size_t steps_ = 0;
};

} // namespace weir::kernel
