// Compiles expressions into the instructions of one routine at a time, computing what they share only once.
#pragma once

#include "core/flat/sparse_map.h"
#include "core/kernel/assembly.h"

#include <map>

namespace weir::kernel {

class Emitter {
public:
    /// What depends on parameters alone is left to `once`, if there is one.
    Emitter(Assembly& assembly, Emitter* once);

    /// Ends the routine in hand, and starts another.
    RoutineId finish();

    /// The register that holds the value after the code so far.
    Register value(ExpressionId id);
    void assign(Register target, ExpressionId id);
    /// The same through a register of its own, for a target that other instructions write again.
    void copy(Register target, ExpressionId id) { emit({.code = Opcode::Move, .target = target, .a = value(id)}); }
    /// As `assign`, with not a number in place of a fault.
    void attempt(Register target, ExpressionId id);
    /// A register that holds the number of the register that a Select among variables or locals stands for.
    Register address(ExpressionId target);
    /// The register of a Variable or Local that is assigned.
    Register place(ExpressionId leaf) const;
    /// From here on, until values are forgotten, the register stands for the expression.
    void bind(ExpressionId id, Register holder) { unconditional_.set(id, holder); }
    /// Needed once a variable that has been read changes, and wherever paths of statements meet.
    void forgetValues();

    std::uint32_t emit(Instruction instruction);
    std::uint32_t emitFallible(Instruction instruction, ExpressionId source = {});
    std::uint32_t position() const { return static_cast<std::uint32_t>(routine_.code.size()); }
    /// Makes the jump at that position lead here.
    void land(std::uint32_t jump) { routine_.code[jump].target = position(); }

    flat::Origin origin;     ///< Of the code that follows.
    Register firstLocal = 0; ///< Of the function or algorithm in hand.
    int conditionDepth = 0;  ///< Of the statements around the code that follows.

private:
    std::optional<Register> find(ExpressionId id);
    void remember(ExpressionId id, Register holder);
    void compute(Register target, ExpressionId id);
    void computeArithmetic(Register target, ExpressionId id);
    void computePower(Register target, Register base, int exponent);
    void computeLogic(Register target, ExpressionId id);
    void computeIf(Register target, ExpressionId id);
    void computeSelect(Register target, ExpressionId id, bool wantsAddress);
    Register computeCall(ExpressionId id);
    void computeShared(ExpressionId then, ExpressionId otherwise);
    void walkUnconditional(ExpressionId id, std::vector<ExpressionId>& found);
    void enterScope(ExpressionId condition, std::size_t outcome);
    void assignWhen(Register target, ExpressionId id, ExpressionId condition, std::size_t outcome);

    Assembly& assembly_;
    const flat::ExpressionPool& pool_;
    Emitter* once_;
    Routine routine_;

    /// A value computed under a condition is there again wherever the same condition holds. So each nest of
    /// conditions is a scope, which lasts for the whole routine.
    flat::SparseExpressionMap<Register> unconditional_;
    std::unordered_map<std::uint64_t, Register> conditional_;
    std::map<std::tuple<std::uint32_t, ExpressionId, std::size_t>, std::uint32_t> scopeNumbers_;
    std::vector<std::uint32_t> scopes_;
    flat::SparseExpressionMap<bool> seen_;
};

} // namespace weir::kernel
