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

const analysis::Assignment& BlockCompiler::assignmentOf(std::size_t block) const {
    return std::get<analysis::Assignment>(schedule_.blocks[block].work);
}

void BlockCompiler::emitOperands(const analysis::Assignment& crossing) {
    Crossing& compiled = program_.crossings[numberOf_[crossing.variable]];
    const ExpressionId relation = pool_.operand(crossing.value, 0);
    compiled.op = pool_.op(relation);
    emitter_.origin = schedule_.equations[crossing.equation].origin;
    emitter_.copy(compiled.left, pool_.operand(relation, 0));
    if (pool_.operands(relation).size() == 2) {
        emitter_.copy(compiled.right, pool_.operand(relation, 1));
    }
}

void BlockCompiler::emitOperands(const analysis::IndexSet& crossings) {
    const analysis::Assignment& first = assignmentOf(crossings.blocks.front());
    if (crossings.blocks.size() == 1) {
        return emitOperands(first);
    }
    const ExpressionId relation = pool_.operand(first.value, 0);
    emitter_.origin = schedule_.equations[first.equation].origin;
    for (std::size_t side = 0; side < pool_.operands(relation).size(); ++side) {
        std::vector<Register> targets(crossings.blocks.size());
        std::ranges::transform(crossings.blocks, targets.begin(), [&](std::size_t block) {
            Crossing& compiled = program_.crossings[numberOf_[assignmentOf(block).variable]];
            compiled.op = pool_.op(relation);
            return side == 0 ? compiled.left : compiled.right;
        });
        sweeps_.emit(schedule_, crossings, pool_.operand(relation, side), targets);
    }
}

void BlockCompiler::emitCrossingOperands(std::span<const std::size_t> blocks) {
    for (const analysis::IndexSet& set : group(blocks)) {
        emitOperands(set);
    }
}

void BlockCompiler::emitHold(std::span<const std::uint32_t> crossings) {
    emitter_.emit(
        {.code = Opcode::Hold, .a = assembly_.list(crossings), .b = static_cast<std::uint32_t>(crossings.size())});
}

void BlockCompiler::emitAssignment(const analysis::Assignment& step) {
    emitter_.origin = schedule_.equations[step.equation].origin;
    const Register target = assembly_.registerOf(step.variable);
    if (isCrossing(step)) {
        emitOperands(step);
        emitHold(std::array{numberOf_[step.variable]});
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

void BlockCompiler::emitSet(const analysis::IndexSet& set) {
    std::vector<Register> targets;
    std::vector<std::uint32_t> crossings;
    for (const std::size_t block : set.blocks) {
        const analysis::Assignment& step = assignmentOf(block);
        if (isCrossing(step)) {
            crossings.push_back(numberOf_[step.variable]);
        } else {
            targets.push_back(assembly_.registerOf(step.variable));
        }
    }
    if (crossings.empty()) {
        const analysis::Assignment& first = assignmentOf(set.blocks.front());
        emitter_.origin = schedule_.equations[first.equation].origin;
        sweeps_.emit(schedule_, set, first.value, targets);
    } else if (targets.empty() && !set.isSequential) {
        emitOperands(set);
        emitHold(crossings);
    } else {
        std::ranges::for_each(set.blocks, [&](std::size_t block) { emitAssignment(assignmentOf(block)); });
    }
}

void BlockCompiler::emit(std::span<const analysis::IndexSet> sets) {
    for (const analysis::IndexSet& set : sets) {
        if (set.blocks.size() > 1) {
            emitSet(set);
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
