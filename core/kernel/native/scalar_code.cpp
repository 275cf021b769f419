// Translates a routine instruction by instruction, with SSE2. Every result is stored at once, so that the interpreter
// can take over anywhere; the processor's registers only save loading it again.
#include "core/kernel/native/code_space.h"

#include <bit>

namespace weir::kernel {
namespace {

namespace x86 = asmjit::x86;
using flat::Op;

constexpr std::uint64_t signBit = std::uint64_t{1} << 63U;

double applyToNumbers(Op op, double first, double second) {
    return *flat::applyOperation(op, first, second);
}

/// Which of the machine's registers the processor's hold a copy of. They are reused in rotation.
class Copies {
public:
    /// The last is left for constants.
    static constexpr std::uint32_t count = 15;

    Copies() { forgetAll(); }

    void forgetAll() { held_.fill(nothing); }
    std::optional<x86::Xmm> find(Register holder) const {
        const auto* const found = std::find(held_.begin(), held_.end(), holder);
        return found == held_.end() ? std::nullopt : std::optional(x86::xmm(found - held_.begin()));
    }
    x86::Xmm takeNext() {
        next_ = (next_ + 1) % count;
        held_[next_] = nothing;
        return x86::xmm(next_);
    }
    void note(Register holder, const x86::Xmm& copy) {
        std::replace(held_.begin(), held_.end(), holder, nothing);
        held_[copy.id()] = holder;
    }

private:
    static constexpr Register nothing = std::numeric_limits<Register>::max();
    std::array<Register, count> held_{};
    std::uint32_t next_ = 0;
};

class ScalarTranslator {
public:
    ScalarTranslator(asmjit::CodeHolder& holder, const Routine& routine)
        : x_(&holder), code_(routine.code), labels_(code_.size()), entries_(code_.size(), ScalarCode::noEntry) {}

    /// Returns the entries.
    std::vector<std::uint32_t> translate() {
        markEntries();
        const asmjit::Label start = x_.newLabel();
        x_.bind(start);
        x_.push(base_);
        x_.mov(base_, x86::rdi);
        x_.mov(x86::esi, x86::esi);
        x_.lea(x86::rax, x86::ptr(start));
        x_.add(x86::rax, x86::rsi);
        x_.jmp(x86::rax);
        for (std::uint32_t position = 0; position < code_.size(); ++position) {
            if (labels_[position].isValid()) {
                x_.bind(labels_[position]);
                entries_[position] = static_cast<std::uint32_t>(x_.offset());
                copies_.forgetAll();
            }
            translateAt(position);
        }
        for (const auto& [label, position] : faults_) {
            x_.bind(label);
            handBack(position);
        }
        return std::move(entries_);
    }

private:
    void markEntries() {
        const auto mark = [&](std::size_t position) {
            if (position < code_.size() && !labels_[position].isValid()) {
                labels_[position] = x_.newLabel();
            }
        };
        mark(0);
        for (std::size_t position = 0; position < code_.size(); ++position) {
            const Opcode code = code_[position].code;
            if (isForwardJump(code) || code == Opcode::Repeat || code == Opcode::Try) {
                mark(code_[position].target);
            }
            if (!isArithmetic(code) && code != Opcode::JumpIf && code != Opcode::JumpUnless) {
                mark(position + 1);
            }
        }
    }

    void handBack(std::uint32_t position) {
        x_.mov(x86::eax, position);
        x_.pop(base_);
        x_.ret();
    }

    x86::Mem memory(Register holder) const {
        return x86::qword_ptr(base_, static_cast<std::int32_t>(holder * sizeof(double)));
    }

    asmjit::Operand operand(Register holder) const {
        if (const std::optional<x86::Xmm> copy = copies_.find(holder)) {
            return *copy;
        }
        return memory(holder);
    }

    /// A register of the processor that holds the value and may be overwritten.
    x86::Xmm fetch(Register holder) {
        const asmjit::Operand source = operand(holder);
        const x86::Xmm result = copies_.takeNext();
        x_.emit(source.isMem() ? x86::Inst::kIdMovsd : x86::Inst::kIdMovaps, result, source);
        return result;
    }

    x86::Xmm constant(std::uint64_t bits) {
        x_.mov(x86::rax, bits);
        x_.movq(x86::xmm(Copies::count), x86::rax);
        return x86::xmm(Copies::count);
    }

    x86::Xmm combine(asmjit::InstId operation, Register first, Register second) {
        const x86::Xmm result = fetch(first);
        x_.emit(operation, result, operand(second));
        return result;
    }

    x86::Xmm compare(x86::CmpImm relation, Register first, std::optional<Register> second) {
        const x86::Xmm result = fetch(first);
        x_.emit(x86::Inst::kIdCmpsd, result, second ? operand(*second) : constant(0), asmjit::Imm(relation));
        x_.andpd(result, constant(std::bit_cast<std::uint64_t>(1.0)));
        return result;
    }

    x86::Xmm mask(asmjit::InstId operation, Register holder, std::uint64_t bits) {
        const x86::Xmm result = fetch(holder);
        x_.emit(operation, result, constant(bits));
        return result;
    }

    x86::Xmm apply(const Instruction& instruction) {
        switch (instruction.op) {
        case Op::Abs: return mask(x86::Inst::kIdAndpd, instruction.a, ~signBit);
        // The order of the operands decides what becomes of a tie, and of not a number.
        case Op::Min: return combine(x86::Inst::kIdMinsd, instruction.b, instruction.a);
        case Op::Max: return combine(x86::Inst::kIdMaxsd, instruction.b, instruction.a);
        default: break;
        }
        x_.mov(x86::edi, static_cast<std::uint32_t>(instruction.op));
        x_.movsd(x86::xmm0, memory(instruction.a));
        x_.movsd(x86::xmm1, memory(instruction.b));
        x_.mov(x86::rax, asmjit::imm(&applyToNumbers));
        x_.call(x86::rax);
        copies_.forgetAll();
        return x86::xmm0;
    }

    x86::Xmm compute(const Instruction& i) {
        switch (i.code) {
        case Opcode::Move: return fetch(i.a);
        case Opcode::Negate: return mask(x86::Inst::kIdXorpd, i.a, signBit);
        case Opcode::Add: return combine(x86::Inst::kIdAddsd, i.a, i.b);
        case Opcode::Subtract: return combine(x86::Inst::kIdSubsd, i.a, i.b);
        case Opcode::Multiply: return combine(x86::Inst::kIdMulsd, i.a, i.b);
        case Opcode::Divide: return combine(x86::Inst::kIdDivsd, i.a, i.b);
        case Opcode::Sqrt: return combine(x86::Inst::kIdSqrtsd, i.a, i.a);
        case Opcode::Not: return compare(x86::CmpImm::kEQ, i.a, std::nullopt);
        case Opcode::Less: return compare(x86::CmpImm::kLT, i.a, i.b);
        case Opcode::LessEqual: return compare(x86::CmpImm::kLE, i.a, i.b);
        case Opcode::Equal: return compare(x86::CmpImm::kEQ, i.a, i.b);
        case Opcode::NotEqual: return compare(x86::CmpImm::kNEQ, i.a, i.b);
        default: return apply(i);
        }
    }

    void requireFinite(const x86::Xmm& value, std::uint32_t position) {
        // Without its sign, the upper half of a number that is not finite starts with eleven ones.
        x_.movq(x86::rax, value);
        x_.shr(x86::rax, 31);
        x_.cmp(x86::eax, static_cast<std::int32_t>(0xFFE0'0000));
        x_.jae(faults_.emplace_back(x_.newLabel(), position).first);
    }

    void translateAt(std::uint32_t position) {
        const Instruction& instruction = code_[position];
        if (isArithmetic(instruction.code)) {
            const x86::Xmm result = compute(instruction);
            if (isChecked(instruction.code)) {
                requireFinite(result, position);
            }
            x_.movsd(memory(instruction.target), result);
            copies_.note(instruction.target, result);
        } else if (instruction.code == Opcode::Jump) {
            x_.jmp(labels_[instruction.target]);
        } else if (isForwardJump(instruction.code)) {
            // Doubling drops the sign, and leaves nothing of either zero.
            x_.mov(x86::rax, memory(instruction.a));
            x_.add(x86::rax, x86::rax);
            x_.j(instruction.code == Opcode::JumpIf ? x86::CondCode::kNZ : x86::CondCode::kZ,
                 labels_[instruction.target]);
        } else {
            handBack(position);
        }
    }

    x86::Assembler x_;
    const x86::Gp base_ = x86::rbx;
    const std::vector<Instruction>& code_;
    std::vector<asmjit::Label> labels_;
    std::vector<std::uint32_t> entries_;
    std::vector<std::pair<asmjit::Label, std::uint32_t>> faults_;
    Copies copies_;
};

} // namespace

std::optional<ScalarCode> translateRoutine(CodeSpace& space, const Routine& routine) {
    Draft draft(space);
    std::vector<std::uint32_t> entries = ScalarTranslator(draft.holder, routine).translate();
    const auto function = draft.install<ScalarCode::Function>();
    return function != nullptr ? std::optional(ScalarCode(function, std::move(entries))) : std::nullopt;
}

} // namespace weir::kernel
