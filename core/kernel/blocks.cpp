#include "core/kernel/blocks.h"

#include "core/base/cancellation.h"
#include "core/base/overloaded.h"
#include "core/kernel/statements.h"

namespace weir::kernel {
namespace {

/// Fewer would not repay the gathering of their operands.
constexpr std::size_t smallestSet = 8;

} // namespace

BlockCompiler::BlockCompiler(Assembly& assembly, Emitter& emitter, SweepCompiler& sweeps,
                             const analysis::Schedule& schedule, std::stop_token stop)
    : assembly_(assembly), program_(assembly.program()), pool_(assembly.dae().pool()), emitter_(emitter),
      sweeps_(sweeps), schedule_(schedule), stop_(std::move(stop)), sets_(assembly.dae(), schedule, smallestSet),
      firstLoop_(&schedule == &program_.system->running ? 0 : program_.system->running.loops.size()) {
    const analysis::System& system = *program_.system;
    for (std::uint32_t number = 0; number < system.crossings.size(); ++number) {
        numberOf_[system.crossings[number].variable] = number;
    }
    for (std::uint32_t number = 0; number < system.dae.delays.size(); ++number) {
        numberOf_[system.dae.delays[number].variable] = number;
    }
}

bool BlockCompiler::isCrossing(const analysis::Assignment& step) const {
    return pool_.op(step.value) == flat::Op::Event && numberOf_.contains(step.variable);
}

void BlockCompiler::emitCrossingOperands(const analysis::Assignment& step) {
    Crossing& crossing = program_.crossings[numberOf_[step.variable]];
    const ExpressionId relation = pool_.operand(step.value, 0);
    crossing.op = pool_.op(relation);
    emitter_.copy(crossing.left, pool_.operand(relation, 0));
    if (pool_.operands(relation).size() == 2) {
        emitter_.copy(crossing.right, pool_.operand(relation, 1));
    }
}

void BlockCompiler::emitAssignment(const analysis::Assignment& step) {
    emitter_.origin = schedule_.equations[step.equation].origin;
    const Register target = assembly_.registerOf(step.variable);
    if (isCrossing(step)) {
        emitCrossingOperands(step);
        emitter_.emit({.code = Opcode::Hold, .a = numberOf_[step.variable]});
    } else if (pool_.op(step.value) == flat::Op::Delay) {
        const std::uint32_t number = numberOf_[step.variable];
        emitter_.copy(program_.delays[number].duration, pool_.operand(step.value, 1));
        if (assembly_.dae().delays[number].readsPresent) {
            emitter_.copy(program_.delays[number].input, pool_.operand(step.value, 0));
        }
        emitter_.emit({.code = Opcode::Delay, .target = target, .a = number});
    } else {
        emitter_.assign(target, step.value);
    }
}

void BlockCompiler::emitWork(const analysis::Work& work) {
    throwIfStopped(stop_);
    std::visit(Overloaded{[&](const analysis::Assignment& step) { emitAssignment(step); },
                          [&](const analysis::Execution& step) {
                              compileAlgorithm(assembly_, emitter_, schedule_.algorithms[step.algorithm]);
                          },
                          [&](const analysis::Solution& step) {
                              const auto number = static_cast<std::uint32_t>(firstLoop_ + step.loop);
                              emitter_.emit({.code = Opcode::Solve, .a = number});
                          }},
               work);
}

void BlockCompiler::emit(std::span<const analysis::IndexSet> sets) {
    for (const analysis::IndexSet& set : sets) {
        if (set.blocks.size() > 1) {
            sweeps_.emit(schedule_, set);
        } else {
            emitWork(schedule_.blocks[set.blocks.front()].work);
        }
    }
}

void BlockCompiler::emitSettling(std::span<const std::size_t> blocks) {
    for (std::size_t number = 0; number < schedule_.mixedLoops.size(); ++number) {
        const analysis::MixedLoop& mixed = schedule_.mixedLoops[number];
        const auto before =
            static_cast<std::size_t>(std::ranges::lower_bound(blocks, mixed.firstBlock) - blocks.begin());
        emit(group(blocks.first(before)));
        emitter_.emit({.code = Opcode::Settle, .a = static_cast<std::uint32_t>(firstMixedLoop_ + number)});
        blocks = blocks.subspan(before + mixed.blockCount);
    }
    emit(group(blocks));
}

Loop BlockCompiler::compileLoop(const analysis::Loop& source) {
    Loop loop{&schedule_, &source};
    for (const VariableId unknown : source.unknowns) {
        loop.ranges.push_back(assembly_.rangeOf(unknown));
    }
    for (const analysis::Work& step : source.steps) {
        emitWork(step);
    }
    for (const analysis::Residual& residual : source.residuals) {
        emitter_.origin = schedule_.equations[residual.equation].origin;
        loop.residuals.push_back(emitter_.value(residual.value));
    }
    loop.computeResiduals = emitter_.finish();
    if (source.partials) {
        // Where a derivative fails, differences take over. So none may fail the run from among the constants.
        ++emitter_.conditionDepth;
        for (const analysis::MatrixEntry& entry : *source.partials) {
            loop.partials.push_back(emitter_.value(entry.value));
        }
        --emitter_.conditionDepth;
        loop.computePartials = emitter_.finish();
    }
    return loop;
}

void BlockCompiler::compileLoops() {
    for (const analysis::Loop& source : schedule_.loops) {
        program_.loops.push_back(compileLoop(source));
    }
    firstMixedLoop_ = program_.mixedLoops.size();
    for (const analysis::MixedLoop& mixed : schedule_.mixedLoops) {
        for (const analysis::Block& block : std::span(schedule_.blocks).subspan(mixed.firstBlock, mixed.blockCount)) {
            emitWork(block.work);
        }
        program_.mixedLoops.push_back({&mixed, emitter_.finish()});
    }
}

} // namespace weir::kernel
