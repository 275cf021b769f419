// Compiles the blocks of one schedule: assignments, alone or in index sets, algorithms, loops and mixed loops.
#pragma once

#include "core/kernel/sweeps.h"

namespace weir::kernel {

/// The program's loops are those of the running schedule and then those of the initial one.
class BlockCompiler {
public:
    BlockCompiler(Assembly& assembly, Emitter& emitter, SweepCompiler& sweeps, const analysis::Schedule& schedule,
                  std::stop_token stop);

    /// Makes the routines of the loops and mixed loops. The emitter must have no routine in hand.
    void compileLoops();

    std::vector<analysis::IndexSet> group(std::span<const std::size_t> blocks) { return sets_.group(blocks); }
    /// This and the next add to the routine in hand.
    void emit(std::span<const analysis::IndexSet> sets);
    /// Repeats the blocks of each mixed loop, which must be there whole, until they agree.
    void emitSettling(std::span<const std::size_t> blocks);

    bool isCrossing(const analysis::Assignment& step) const;
    /// For blocks that are all crossings: their operands, while their variables hold.
    void emitCrossingOperands(std::span<const std::size_t> blocks);

private:
    const analysis::Assignment& assignmentOf(std::size_t block) const;
    void emitOperands(const analysis::Assignment& crossing);
    void emitOperands(const analysis::IndexSet& crossings);
    void emitHold(std::span<const std::uint32_t> crossings);
    void emitSet(const analysis::IndexSet& set);
    void emitAssignment(const analysis::Assignment& step);
    void emitWork(const analysis::Work& work);
    Loop compileLoop(const analysis::Loop& source);

    Assembly& assembly_;
    Program& program_;
    const flat::ExpressionPool& pool_;
    Emitter& emitter_;
    SweepCompiler& sweeps_;
    const analysis::Schedule& schedule_;
    std::stop_token stop_;
    analysis::IndexSets sets_;
    std::size_t firstLoop_;
    std::size_t firstMixedLoop_ = 0;
    std::unordered_map<VariableId, std::uint32_t> numberOf_; ///< Of the crossing or delay that a variable stands for.
};

} // namespace weir::kernel
