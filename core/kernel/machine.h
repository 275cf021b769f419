// The interpreter: runs the routines of a program on its own registers.
#pragma once

#include "core/kernel/program.h"

namespace weir::kernel {

/// The numerical methods that routines call on. A method that fails sets the machine's fault.
class Host {
public:
    virtual ~Host() = default;

    virtual bool solve(std::size_t loop) = 0;
    virtual bool settle(std::size_t mixedLoop) = 0;
    virtual double delayed(std::size_t delay) = 0;
};

struct Effect {
    std::uint32_t site = 0;
    double value = 0; ///< The handle of a message, or the new value of a state.
};

class Machine {
public:
    Machine(const Program& program, Host& host, std::stop_token stop);
    Machine(const Machine&) = delete;
    Machine& operator=(const Machine&) = delete;

    /// False if a value left a function's domain or a loop was not solved; `fault` then says which. The caller may
    /// try again with other values. Throws `Error` past a limit, and `Cancelled`.
    bool run(RoutineId routine);

    double& operator[](Register index) { return registers_[index]; }
    double& operator[](VariableId id) { return registers_[registerOf(id)]; }
    double operator[](Register index) const { return registers_[index]; }
    double operator[](VariableId id) const { return registers_[registerOf(id)]; }
    double time() const { return registers_[program_.time]; }
    const Program& program() const { return program_; }
    const std::string& text(double handle) const { return context_.text(handle); }
    double handleOf(std::string_view text) { return context_.handleOf(text); }

    /// Its message does not name the time, which is in `faultTime`.
    Diagnostic fault;
    double faultTime = 0;
    /// Sets the fault, and returns false.
    bool fail(Diagnostic diagnostic);

    std::vector<Effect> effects; ///< They gather until the owner clears them.
    double hysteresis = 1;       ///< Scales the band of every crossing.

private:
    bool execute(const Routine& routine, std::uint32_t position);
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
    int callDepth_ = 0;
    std::size_t steps_ = 0;
};

} // namespace weir::kernel
