// Automatic differentiation of a routine. One run leaves the partial derivative of each operation on a tape, and the
// chain rule then gives the derivatives along any directions of the states, exactly.
#pragma once

#include "core/kernel/machine.h"

#include <array>

namespace weir::kernel {

class Tape {
public:
    /// A derivative along each of several directions.
    using Tangent = std::array<double, 4>;

    explicit Tape(const Program& program) : program_(program) {}

    /// False if the run met what has no derivative here: a state reached an external function, a recursion or a delay,
    /// or a loop was singular.
    bool isComplete() const { return isComplete_; }
    /// The directions, to be set for each state before `propagate`.
    std::span<Tangent> seeds();
    void propagate(Host& host);
    const Tangent& tangentOf(Register holder) const { return tangents_[valueIn_[holder]]; }
    /// The derivatives of one register by all the states, from a pass backwards. Valid until the next call.
    std::span<const double> gradientOf(Register holder, Host& host);

    // What the machine tells it.

    void begin();
    void giveUp() { isComplete_ = false; }
    void clear(Register target) { valueIn_[target] = constant; }
    void copy(Register target, Register source) { valueIn_[target] = valueIn_[source]; }
    /// After an arithmetic instruction, with its operands as they were.
    void note(const Instruction& instruction, double a, double b, double result);
    /// After any other.
    void noteOther(const Instruction& instruction);
    /// Before the body of the function that the instruction calls.
    void enter(const Instruction& call, bool isRecursive);
    void beginLoop(std::uint32_t loop);
    void endLoop();

private:
    /// Values are numbered: first whatever depends on no state, then the states, then the terms.
    using Value = std::uint32_t;
    static constexpr Value constant = 0;

    struct Term {
        Value a = constant;
        Value b = constant;
        double byA = 0;
        double byB = 0;
    };

    /// The terms from `begin` stand for the loop's unknowns, and those that follow, up to `end`, give its residuals.
    struct Stretch {
        std::uint32_t loop = 0;
        Value begin = 0;
        Value end = 0;
        std::vector<Value> residuals;
    };

    Value add(const Term& term);
    void applyChainRule(Value begin, Value end);
    void passBack(Value begin, Value end);
    void resolve(const Stretch& stretch, Host& host);

    const Program& program_;
    std::vector<Value> valueIn_; ///< For each register.
    std::vector<Term> terms_;    ///< For each value.
    std::vector<Stretch> loops_;
    std::vector<Tangent> tangents_;
    std::vector<double> adjoints_;
    std::vector<double> column_;
    bool isComplete_ = true;
};

} // namespace weir::kernel
