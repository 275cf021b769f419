// The instructions of the evaluation program. They work on one array of registers, each a double.
#pragma once

#include "core/flat/model.h"

namespace weir::kernel {

using Register = std::uint32_t;
using RoutineId = Index<struct RoutineTag>;

/// `target`, `a` and `b` are registers unless a comment says otherwise. A list is a position in `Program::lists`.
enum class Opcode : std::uint8_t {
    Move,
    Negate,
    Add,
    Subtract,
    Multiply,
    Divide,
    Sqrt,
    Not,
    Less,
    LessEqual,
    Equal,
    NotEqual,
    Apply,        ///< Any other operation that `op` names.
    ApplyChecked, ///< The same, and a fault unless the result is finite.

    Jump,       ///< To the position `target`.
    JumpIf,     ///< Likewise, if `a` is true.
    JumpUnless, ///< Likewise, if `a` is false.
    Repeat,     ///< Jumps back, and counts the steps against the limit.
    Switch,     ///< Skips `a` - 1 of the `b` jumps that follow.
    Load,       ///< From the register that is item `a` of the list `b`. Item 0 is their number.
    Store,      ///< Of `a`, into the register whose number is in `b`.
    Try,        ///< Until the next Tried, a fault makes `a` not a number and goes on at the position `target`.
    Tried,
    Return,

    Sweep,      ///< Number `a`.
    Call,       ///< Of function number `a` on the list `b`. The results go to `target` and those after it.
    CallNative, ///< Number `a`.
    Text,       ///< The operation on strings that `op` names.

    Hold,   ///< Brings up to date the variables of the `b` crossings whose numbers are in the list `a`.
    Delay,  ///< Number `a`.
    Solve,  ///< Loop number `a`.
    Settle, ///< Mixed loop number `a`.
    Effect, ///< Records number `b`, with the value `a`.
    Fail,   ///< A fault, with the message `a`.
};

struct Instruction {
    Opcode code = Opcode::Return;
    flat::Op op = flat::Op::Number;
    std::uint32_t target = 0;
    std::uint32_t a = 0;
    std::uint32_t b = 0;
};

/// Whether it only computes `target` from `a`, or from `a` and `b`.
constexpr bool isArithmetic(Opcode code) {
    return code <= Opcode::ApplyChecked;
}

/// Whether a result that is not finite is a fault.
constexpr bool isChecked(Opcode code) {
    return code == Opcode::Divide || code == Opcode::Sqrt || code == Opcode::ApplyChecked;
}

constexpr bool isForwardJump(Opcode code) {
    return code == Opcode::Jump || code == Opcode::JumpIf || code == Opcode::JumpUnless;
}

/// What an instruction that can fail was compiled from.
struct Site {
    std::uint32_t position = 0;
    flat::ExpressionId expression;
    flat::Origin origin;
};

struct Routine {
    std::vector<Instruction> code; ///< It ends with Return.
    std::vector<Site> sites;       ///< By position.
};

} // namespace weir::kernel
