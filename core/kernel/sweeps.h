// Compiles an index set into one sweep. What its instances have in common is computed before the sweep, and what they
// compute from parameters alone is computed once for the run.
#pragma once

#include "core/analysis/index_sets.h"
#include "core/kernel/emitter.h"

#include <unordered_set>

namespace weir::kernel {

class SweepCompiler {
public:
    SweepCompiler(Assembly& assembly, Emitter& emitter, Emitter& once);

    /// Adds to the emitter's routine in hand. `part` is the first instance's value or lies within it, and what stands
    /// in its place in each instance goes to that one's target.
    void emit(const analysis::Schedule& schedule, const analysis::IndexSet& set, ExpressionId part,
              std::span<const Register> targets);

private:
    /// Expressions of the first instance that the body need not compute.
    struct Operands {
        std::vector<std::pair<ExpressionId, Register>> shared;
        std::vector<std::pair<ExpressionId, Access>> own;
        std::vector<ExpressionId> constants; ///< Of each instance's own, and still without a place.
        std::unordered_set<ExpressionId> met;
    };

    bool isShared(ExpressionId id);
    void findOperands(ExpressionId id, bool isCertain, Emitter& outer, Operands& operands);
    void emitSweep(Emitter& outer, ExpressionId value, Access output);
    Access accessTo(std::span<const Register> registers);
    Access accessToLeaves(const std::vector<ExpressionId>& leaves);

    Assembly& assembly_;
    const flat::ExpressionPool& pool_;
    Emitter& emitter_;
    Emitter& once_;
    Emitter body_;

    const analysis::Schedule* schedule_ = nullptr;
    const analysis::IndexSet* set_ = nullptr;
    std::unordered_map<ExpressionId, const std::vector<ExpressionId>*> leavesOf_;
    std::unordered_map<ExpressionId, bool> isShared_;
};

} // namespace weir::kernel
