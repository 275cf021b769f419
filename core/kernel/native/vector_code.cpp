// Translates a sweep into one loop with AVX2, four instances at a time. Both sides of a choice are computed, and a mask
// of the instances that have come this way says whose results and faults count.
#include "core/kernel/native/code_space.h"

#include <map>

namespace weir::kernel {
namespace {

namespace x86 = asmjit::x86;
using flat::Op;

constexpr std::int32_t lanes = 4;

#ifdef __x86_64__
[[gnu::target("avx")]]
#endif
void applyToLanes(std::uint32_t op, double* first, const double* second, std::uint32_t count) {
#ifdef __x86_64__
    // The mathematical library would be slowed by the upper halves of the vector registers.
    __builtin_ia32_vzeroupper();
#endif
    for (std::uint32_t lane = 0; lane < count; ++lane) {
        first[lane] = *flat::applyOperation(static_cast<Op>(op), first[lane], second[lane]);
    }
}

class VectorTranslator {
public:
    VectorTranslator(asmjit::CodeHolder& holder, const Sweep& sweep) : x_(&holder), sweep_(sweep) {}

    void translate(const Routine& body) {
        asmjit::FuncNode* const function = x_.addFunc(asmjit::FuncSignatureT<int, double*, const std::uint32_t*>());
        function->frame().setAvxEnabled();
        function->frame().setAvxCleanup();
        function->setArg(0, registers_ = x_.newIntPtr());
        function->setArg(1, lists_ = x_.newIntPtr());
        instance_ = x_.newIntPtr();
        faults_ = x_.newYmm();
        x_.vxorpd(faults_, faults_, faults_);
        x_.xor_(instance_, instance_);

        const asmjit::Label again = x_.newLabel();
        x_.bind(again);
        for (std::uint32_t position = 0; position < body.code.size(); ++position) {
            if (const auto arrivals = jumped_.extract(position)) {
                active_ = isReached_ ? combine(x86::Inst::kIdVorpd, *active_, arrivals.mapped()) : arrivals.mapped();
                isReached_ = true;
                // With no jump under way, all instances are here.
                active_ = jumped_.empty() ? std::nullopt : active_;
            }
            translateInstruction(body.code[position]);
        }
        store(sweep_.output, valueOf(sweep_.output.inBody));
        repeat(again);

        const x86::Gp result = x_.newInt32();
        x_.vmovmskpd(result, faults_);
        x_.ret(result);
        x_.endFunc();
        x_.finalize();
    }

private:
    std::int32_t width() const { return sweep_.isSequential ? 1 : lanes; }

    /// The last round overlaps the one before, and computes some instances again.
    void repeat(const asmjit::Label& again) {
        const auto count = static_cast<std::int32_t>(sweep_.count);
        const asmjit::Label done = x_.newLabel();
        x_.add(instance_, width());
        x_.cmp(instance_, count - width());
        x_.jle(again);
        x_.cmp(instance_, count);
        x_.jge(done);
        x_.mov(instance_, count - width());
        x_.jmp(again);
        x_.bind(done);
    }

    x86::Mem memory(const Access& access, std::int32_t lane) {
        const auto first = static_cast<std::int32_t>(access.first) + lane;
        if (access.isInRow) {
            return x86::ptr(registers_, instance_, 3, first * 8);
        }
        const x86::Gp holder = x_.newIntPtr();
        x_.mov(holder.r32(), x86::dword_ptr(lists_, instance_, 2, first * 4));
        return x86::ptr(registers_, holder, 3);
    }

    /// The processors' own gather is no faster than single loads, and on some far slower.
    x86::Ymm load(const Access& access) {
        const x86::Ymm result = x_.newYmm();
        if (sweep_.isSequential) {
            x_.vbroadcastsd(result, memory(access, 0));
        } else if (access.isInRow) {
            x_.vmovupd(result, memory(access, 0));
        } else {
            x_.vbroadcastsd(result, memory(access, 0));
            for (std::int32_t lane = 1; lane < lanes; ++lane) {
                const x86::Ymm part = x_.newYmm();
                x_.vbroadcastsd(part, memory(access, lane));
                x_.vblendpd(result, result, part, 1U << static_cast<unsigned>(lane));
            }
        }
        return result;
    }

    void store(const Access& access, const x86::Ymm& value) {
        if (sweep_.isSequential) {
            x_.vmovsd(memory(access, 0), value.xmm());
        } else if (access.isInRow) {
            x_.vmovupd(memory(access, 0), value);
        } else {
            const x86::Xmm upper = x_.newXmm();
            x_.vextractf128(upper, value, 1);
            x_.vmovsd(memory(access, 0), value.xmm());
            x_.vmovhpd(memory(access, 1), value.xmm());
            x_.vmovsd(memory(access, 2), upper);
            x_.vmovhpd(memory(access, 3), upper);
        }
    }

    x86::Ymm broadcast(const x86::Mem& source) {
        const x86::Ymm result = x_.newYmm();
        x_.vbroadcastsd(result, source);
        return result;
    }

    x86::Ymm constant(double value) { return broadcast(x_.newDoubleConst(asmjit::ConstPoolScope::kLocal, value)); }

    x86::Ymm valueOf(Register holder) {
        if (const auto known = values_.find(holder); known != values_.end()) {
            return known->second;
        }
        const auto input = std::ranges::find(sweep_.inputs, holder, &Access::inBody);
        if (input == sweep_.inputs.end()) {
            return broadcast(x86::ptr(registers_, static_cast<std::int32_t>(holder) * 8));
        }
        return values_[holder] = load(*input);
    }

    x86::Ymm combine(asmjit::InstId operation, const x86::Ymm& first, const x86::Ymm& second) {
        const x86::Ymm result = x_.newYmm();
        x_.emit(operation, result, first, second);
        return result;
    }

    x86::Ymm where(x86::CmpImm relation, const x86::Ymm& first, const x86::Ymm& second) {
        const x86::Ymm result = x_.newYmm();
        x_.vcmppd(result, first, second, relation);
        return result;
    }

    x86::Ymm truth(x86::CmpImm relation, const x86::Ymm& first, const x86::Ymm& second) {
        return combine(x86::Inst::kIdVandpd, where(relation, first, second), constant(1));
    }

    x86::Ymm amongActive(const x86::Ymm& mask) {
        return active_ ? combine(x86::Inst::kIdVandpd, mask, *active_) : mask;
    }

    x86::Ymm call(Op op, const x86::Ymm& a, const x86::Ymm& b) {
        if (!buffers_) {
            buffers_ = {x_.newStack(32, 8), x_.newStack(32, 8)};
        }
        const x86::Gp first = x_.newIntPtr();
        const x86::Gp second = x_.newIntPtr();
        x_.vmovupd(buffers_->first, a);
        x_.vmovupd(buffers_->second, b);
        x_.lea(first, buffers_->first);
        x_.lea(second, buffers_->second);
        asmjit::InvokeNode* invocation = nullptr;
        x_.invoke(&invocation, asmjit::imm(&applyToLanes),
                  asmjit::FuncSignatureT<void, std::uint32_t, double*, const double*, std::uint32_t>());
        invocation->setArg(0, asmjit::Imm(op));
        invocation->setArg(1, first);
        invocation->setArg(2, second);
        invocation->setArg(3, asmjit::Imm(width()));
        const x86::Ymm result = x_.newYmm();
        x_.emit(sweep_.isSequential ? x86::Inst::kIdVbroadcastsd : x86::Inst::kIdVmovupd, result, buffers_->first);
        return result;
    }

    x86::Ymm apply(Op op, const x86::Ymm& a, const x86::Ymm& b) {
        switch (op) {
        case Op::Abs: return combine(x86::Inst::kIdVandnpd, constant(-0.0), a);
        case Op::Min: return combine(x86::Inst::kIdVminpd, b, a);
        case Op::Max: return combine(x86::Inst::kIdVmaxpd, b, a);
        case Op::Sign:
            return combine(x86::Inst::kIdVsubpd, truth(x86::CmpImm::kLT, constant(0), a),
                           truth(x86::CmpImm::kLT, a, constant(0)));
        default: return call(op, a, b);
        }
    }

    x86::Ymm compute(const Instruction& instruction) {
        const x86::Ymm a = valueOf(instruction.a);
        if (instruction.code == Opcode::Move) {
            return a;
        }
        const x86::Ymm b = valueOf(instruction.b);
        switch (instruction.code) {
        case Opcode::Negate: return combine(x86::Inst::kIdVxorpd, a, constant(-0.0));
        case Opcode::Add: return combine(x86::Inst::kIdVaddpd, a, b);
        case Opcode::Subtract: return combine(x86::Inst::kIdVsubpd, a, b);
        case Opcode::Multiply: return combine(x86::Inst::kIdVmulpd, a, b);
        case Opcode::Divide: return combine(x86::Inst::kIdVdivpd, a, b);
        case Opcode::Sqrt: {
            const x86::Ymm root = x_.newYmm();
            x_.vsqrtpd(root, a);
            return root;
        }
        case Opcode::Not: return truth(x86::CmpImm::kEQ, a, constant(0));
        case Opcode::Less: return truth(x86::CmpImm::kLT, a, b);
        case Opcode::LessEqual: return truth(x86::CmpImm::kLE, a, b);
        case Opcode::Equal: return truth(x86::CmpImm::kEQ, a, b);
        case Opcode::NotEqual: return truth(x86::CmpImm::kNEQ, a, b);
        default: return apply(instruction.op, a, b);
        }
    }

    void assign(const Instruction& instruction) {
        x86::Ymm result = compute(instruction);
        if (isChecked(instruction.code)) {
            // Only a finite number leaves a number when it is taken from itself.
            const x86::Ymm rest = combine(x86::Inst::kIdVsubpd, result, result);
            x_.vorpd(faults_, faults_, amongActive(where(x86::CmpImm::kUNORD, rest, rest)));
        }
        if (const auto before = values_.find(instruction.target); active_ && before != values_.end()) {
            const x86::Ymm blend = x_.newYmm();
            x_.vblendvpd(blend, before->second, result, *active_);
            result = blend;
        }
        values_[instruction.target] = result;
    }

    void jump(const Instruction& instruction) {
        // Every jump without a condition follows one with a condition, so that there is a mask.
        x86::Ymm leaving;
        if (instruction.code == Opcode::Jump) {
            leaving = *active_;
            isReached_ = false;
        } else {
            const x86::Ymm condition = valueOf(instruction.a);
            const bool isIf = instruction.code == Opcode::JumpIf;
            leaving = amongActive(where(isIf ? x86::CmpImm::kNEQ : x86::CmpImm::kEQ, condition, constant(0)));
            active_ = amongActive(where(isIf ? x86::CmpImm::kEQ : x86::CmpImm::kNEQ, condition, constant(0)));
        }
        const auto [entry, isFirst] = jumped_.try_emplace(instruction.target, leaving);
        if (!isFirst) {
            entry->second = combine(x86::Inst::kIdVorpd, entry->second, leaving);
        }
    }

    void translateInstruction(const Instruction& instruction) {
        if (isArithmetic(instruction.code)) {
            assign(instruction);
        } else if (isForwardJump(instruction.code)) {
            jump(instruction);
        }
    }

    x86::Compiler x_;
    const Sweep& sweep_;
    x86::Gp registers_;
    x86::Gp lists_;
    x86::Gp instance_;
    x86::Ymm faults_;
    std::optional<std::pair<x86::Mem, x86::Mem>> buffers_;
    std::unordered_map<Register, x86::Ymm> values_;
    std::optional<x86::Ymm> active_;           ///< Nothing while all instances are.
    bool isReached_ = true;                    ///< From the instruction before.
    std::map<std::uint32_t, x86::Ymm> jumped_; ///< The instances on their way to each position.
};

} // namespace

VectorCode translateSweep(CodeSpace& space, const Sweep& sweep, const Routine& body) {
    // Allocating registers takes more than linear time, and a long body gains as much from scalar code.
    constexpr std::size_t longestBody = 2000;
    const bool isPlain = std::all_of(body.code.begin(), body.code.end() - 1, [](const Instruction& instruction) {
        return isArithmetic(instruction.code) || isForwardJump(instruction.code);
    });
    if (!isPlain || body.code.size() + sweep.inputs.size() > longestBody || sweep.count < lanes) {
        return nullptr;
    }
    Draft draft(space);
    VectorTranslator(draft.holder, sweep).translate(body);
    return draft.install<VectorCode>();
}

} // namespace weir::kernel
