#include "core/kernel/compile.h"

#include "core/analysis/incidence.h"
#include "core/base/cancellation.h"
#include "core/base/overloaded.h"
#include "core/kernel/dependence.h"
#include "core/kernel/statements.h"

#include <algorithm>

namespace weir::kernel {
namespace {

using analysis::Schedule;
using analysis::Source;
using flat::Op;

class Compiler {
public:
    Compiler(analysis::SystemPtr system, std::stop_token stop)
        : assembly_(std::move(system)), program_(assembly_.program()), system_(*program_.system), dae_(system_.dae),
          pool_(dae_.pool()), incidence_(dae_), once_(assembly_, nullptr), emitter_(assembly_, &once_),
          stop_(std::move(stop)) {}

    Program compile(std::span<const VariableId> columns) {
        declareEvents();
        compileLoops(system_.running);
        compileLoops(system_.initial);
        emitSchedule(system_.initial, compileMixedLoops(system_.initial));
        emitDelayOperands();
        program_.initial = emitter_.finish();
        emitSchedule(system_.running, compileMixedLoops(system_.running));
        emitDelayOperands();
        emitInstants();
        program_.event = emitter_.finish();

        compileDerivatives();
        compileWatch();
        compileOutputs(columns);
        compileStateSets();
        compileGuesses();
        program_.constants = once_.finish();
        compileParameters();
        compileFunctions(assembly_);
        return std::move(program_);
    }

private:
    bool varies(ExpressionId id) {
        const std::vector<VariableId> read = incidence_.variablesIn(id);
        return incidence_.sawTime() || anyVaries(read);
    }
    bool anyVaries(const std::vector<VariableId>& variables) const {
        return std::any_of(variables.begin(), variables.end(), [&](VariableId id) { return system_.varies[id]; });
    }

    void declareEvents() {
        for (const analysis::Crossing& crossing : system_.crossings) {
            numberOf_[crossing.variable] = static_cast<std::uint32_t>(program_.crossings.size());
            program_.crossings.push_back({.variable = crossing.variable,
                                          .left = assembly_.allocate(),
                                          .right = assembly_.allocate(),
                                          .scale = crossing.scale});
        }
        for (const analysis::Delay& delay : dae_.delays) {
            numberOf_[delay.variable] = static_cast<std::uint32_t>(program_.delays.size());
            program_.delays.push_back({assembly_.allocate(), assembly_.allocate(), assembly_.allocate(),
                                       varies(delay.input), varies(delay.duration)});
        }
    }

    /// Through a copy, since the operands of a crossing or delay are written again by other instructions.
    void emitCopy(Register target, ExpressionId id) {
        emitter_.emit({.code = Opcode::Move, .target = target, .a = emitter_.value(id)});
    }

    bool isCrossing(const analysis::Assignment& step) const {
        return pool_.op(step.value) == Op::Event && numberOf_.contains(step.variable);
    }

    void emitCrossingOperands(const analysis::Assignment& step) {
        Crossing& crossing = program_.crossings[numberOf_[step.variable]];
        const ExpressionId relation = pool_.operand(step.value, 0);
        crossing.op = pool_.op(relation);
        emitCopy(crossing.left, pool_.operand(relation, 0));
        if (pool_.operands(relation).size() == 2) {
            emitCopy(crossing.right, pool_.operand(relation, 1));
        }
    }

    void emitAssignment(const Schedule& schedule, const analysis::Assignment& step) {
        emitter_.origin = schedule.equations[step.equation].origin;
        if (isCrossing(step)) {
            emitCrossingOperands(step);
            emitter_.emit({.code = Opcode::Hold, .a = numberOf_[step.variable]});
        } else if (pool_.op(step.value) == Op::Delay) {
            const std::uint32_t number = numberOf_[step.variable];
            emitCopy(program_.delays[number].duration, pool_.operand(step.value, 1));
            if (dae_.delays[number].readsPresent) {
                emitCopy(program_.delays[number].input, pool_.operand(step.value, 0));
            }
            emitter_.emit({.code = Opcode::Delay, .target = registerOf(step.variable), .a = number});
        } else {
            emitter_.assign(registerOf(step.variable), step.value);
        }
    }

    void emitWork(const Schedule& schedule, const analysis::Work& work) {
        throwIfStopped(stop_);
        std::visit(
            Overloaded{[&](const analysis::Assignment& step) { emitAssignment(schedule, step); },
                       [&](const analysis::Execution& step) {
                           compileAlgorithm(assembly_, emitter_, schedule.algorithms[step.algorithm]);
                       },
                       [&](const analysis::Solution& step) {
                           const std::size_t first = &schedule == &system_.running ? 0 : system_.running.loops.size();
                           emitter_.emit({.code = Opcode::Solve, .a = static_cast<std::uint32_t>(first + step.loop)});
                       }},
            work);
    }

    void compileLoops(const Schedule& schedule) {
        for (const analysis::Loop& source : schedule.loops) {
            Loop loop{&schedule, &source};
            for (const VariableId unknown : source.unknowns) {
                loop.ranges.push_back(assembly_.rangeOf(unknown));
            }
            for (const analysis::Work& step : source.steps) {
                emitWork(schedule, step);
            }
            for (const analysis::Residual& residual : source.residuals) {
                emitter_.origin = schedule.equations[residual.equation].origin;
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
            program_.loops.push_back(std::move(loop));
        }
    }

    /// Returns the number of the first.
    std::uint32_t compileMixedLoops(const Schedule& schedule) {
        const auto first = static_cast<std::uint32_t>(program_.mixedLoops.size());
        for (const analysis::MixedLoop& mixed : schedule.mixedLoops) {
            for (const analysis::Block& block :
                 std::span(schedule.blocks).subspan(mixed.firstBlock, mixed.blockCount)) {
                emitWork(schedule, block.work);
            }
            program_.mixedLoops.push_back({&mixed, emitter_.finish()});
        }
        return first;
    }

    void emitSchedule(const Schedule& schedule, std::uint32_t mixedNumber) {
        auto mixed = schedule.mixedLoops.begin();
        for (std::size_t index = 0; index < schedule.blocks.size();) {
            if (mixed != schedule.mixedLoops.end() && mixed->firstBlock == index) {
                emitter_.emit({.code = Opcode::Settle, .a = mixedNumber++});
                index += (mixed++)->blockCount;
            } else {
                emitWork(schedule, schedule.blocks[index++].work);
            }
        }
    }

    void emitBlocks(std::span<const std::size_t> blocks) {
        for (const std::size_t index : blocks) {
            emitWork(system_.running, system_.running.blocks[index].work);
        }
    }

    void emitDelayOperands() {
        for (std::size_t index = 0; index < dae_.delays.size(); ++index) {
            const analysis::Delay& delay = dae_.delays[index];
            emitter_.origin = delay.origin;
            emitCopy(program_.delays[index].input, delay.input);
            emitCopy(program_.delays[index].duration, delay.duration);
            emitCopy(program_.delays[index].longest, delay.longest);
        }
    }

    void emitInstants() {
        for (const analysis::TimeEvent& event : system_.timeEvents) {
            emitter_.origin = dae_.originOf(event.variable);
            emitCopy(program_.instants.emplace_back(assembly_.allocate()), event.instant);
        }
        for (const analysis::Sample& sample : dae_.samples) {
            emitter_.origin = sample.origin;
            program_.samples.push_back(
                {sample.variable, emitter_.value(sample.start), emitter_.value(sample.interval)});
        }
    }

    void compileDerivatives() {
        std::vector<VariableId> wanted;
        for (const VariableId state : system_.states) {
            wanted.push_back(dae_.facts[state].derivative);
            program_.states.push_back({state, wanted.back(), assembly_.rangeOf(state).nominal});
        }
        const std::vector<std::size_t> blocks = blocksFor(system_, wanted);
        emitBlocks(blocks);
        program_.derivatives = emitter_.finish();
        program_.sparsity = sparsityOf(system_, blocks);

        for (const std::size_t index : blocks) {
            const std::vector<VariableId>& reads = system_.running.blocks[index].reads;
            wanted.insert(wanted.end(), reads.begin(), reads.end());
        }
        std::erase_if(wanted,
                      [&](VariableId id) { return system_.varies[id] || dae_.facts[id].source == Source::Parameter; });
        std::sort(wanted.begin(), wanted.end());
        wanted.erase(std::unique(wanted.begin(), wanted.end()), wanted.end());
        program_.drivers = std::move(wanted);
    }

    void compileWatch() {
        const Schedule& running = system_.running;
        std::vector<ExpressionId> operands;
        std::vector<const analysis::Assignment*> crossings;
        std::vector<std::size_t> checks;
        for (std::size_t index = 0; index < running.blocks.size(); ++index) {
            const analysis::Block& block = running.blocks[index];
            const auto* assignment = std::get_if<analysis::Assignment>(&block.work);
            const auto* execution = std::get_if<analysis::Execution>(&block.work);
            if (assignment != nullptr && isCrossing(*assignment)) {
                crossings.push_back(assignment);
                operands.push_back(assignment->value);
            } else if (execution != nullptr && (block.readsTime || anyVaries(block.reads)) &&
                       hasStandingEffects(dae_, running.algorithms[execution->algorithm].body)) {
                checks.push_back(index);
            }
        }
        for (const analysis::Delay& delay : dae_.delays) {
            operands.insert(operands.end(), {delay.input, delay.duration});
        }
        emitBlocks(blocksFor(system_, incidence_.variablesIn(operands), checks));
        for (const analysis::Assignment* crossing : crossings) {
            emitter_.origin = running.equations[crossing->equation].origin;
            emitCrossingOperands(*crossing);
        }
        emitDelayOperands();
        program_.watch = emitter_.finish();
    }

    void compileOutputs(std::span<const VariableId> columns) {
        std::vector<VariableId> wanted;
        for (const VariableId id : columns) {
            Column column{id};
            ExpressionId alias = dae_.facts[id].alias;
            if (alias && pool_.op(alias) == Op::Negate) {
                column.sign = -1;
                alias = pool_.operand(alias, 0);
            }
            column.source = alias ? emitter_.value(alias) : assembly_.read(id);
            if (column.source < dae_.facts.size()) {
                wanted.emplace_back(column.source);
            }
            program_.columns.push_back(column);
        }
        for (const VariableId id : dae_.facts.ids()) {
            if (dae_.facts[id].pre) {
                wanted.push_back(id);
            }
        }
        emitBlocks(blocksFor(system_, wanted));
        program_.outputs = emitter_.finish();
    }

    void compileStateSets() {
        for (const analysis::StateSet& source : system_.stateSets) {
            std::vector<ExpressionId> entries;
            entries.reserve(source.jacobian.size());
            for (const analysis::MatrixEntry& entry : source.jacobian) {
                entries.push_back(entry.value);
            }
            std::vector<VariableId> wanted = incidence_.variablesIn(entries);
            wanted.insert(wanted.end(), source.candidates.begin(), source.candidates.end());
            StateSet& set = program_.stateSets.emplace_back();
            emitBlocks(blocksFor(system_, wanted));
            set.computeCandidates = emitter_.finish();
            emitter_.origin = source.origin;
            for (const ExpressionId entry : entries) {
                set.jacobian.push_back(emitter_.value(entry));
            }
            set.computeJacobian = emitter_.finish();
            for (const VariableId candidate : source.candidates) {
                set.nominals.push_back(assembly_.rangeOf(candidate).nominal);
            }
        }
    }

    void compileGuesses() {
        // A start may use a parameter that is itself only guessed so far.
        for (const bool isParameterTurn : {true, false}) {
            for (const VariableId id : dae_.facts.ids()) {
                const flat::Variable& variable = dae_.model.variables[id];
                const Source source = dae_.facts[id].source;
                emitter_.origin = dae_.originOf(id);
                if (source == Source::Parameter || source == Source::Alias ||
                    (source == Source::Initialisation) != isParameterTurn) {
                    continue;
                }
                if (variable.role == flat::Role::FreeInput && variable.value) {
                    emitCopy(registerOf(id), variable.value);
                } else if (const auto literal = variable.start ? pool_.numberOf(variable.start) : 0.0) {
                    program_.registers[registerOf(id)] = *literal;
                } else {
                    emitter_.attempt(registerOf(id), variable.start);
                }
            }
        }
        // The events of a mixed loop begin as the start values suggest.
        const Schedule& initial = system_.initial;
        for (const analysis::MixedLoop& mixed : initial.mixedLoops) {
            for (const analysis::Block& block : std::span(initial.blocks).subspan(mixed.firstBlock, mixed.blockCount)) {
                const auto* step = std::get_if<analysis::Assignment>(&block.work);
                if (step != nullptr && dae_.facts[step->variable].isEvent) {
                    emitter_.attempt(registerOf(step->variable), step->value);
                }
            }
        }
        program_.guesses = emitter_.finish();
    }

    /// Only those that something reads, so that an unused one cannot fail the run.
    void compileParameters() {
        for (std::size_t index = dae_.parameters.size(); index-- > 0;) {
            if (const VariableId id = dae_.parameters[index]; assembly_.isRead(id)) {
                for (const VariableId used : incidence_.variablesIn(dae_.model.variables[id].value)) {
                    assembly_.read(used);
                }
            }
        }
        for (const VariableId id : dae_.parameters) {
            const ExpressionId value = dae_.model.variables[id].value;
            if (const auto literal = pool_.numberOf(value)) {
                program_.registers[registerOf(id)] = *literal;
            } else if (assembly_.isRead(id)) {
                once_.origin = dae_.originOf(id);
                once_.assign(registerOf(id), value);
            }
        }
        program_.parameters = once_.finish();
    }

    Assembly assembly_;
    Program& program_;
    const analysis::System& system_;
    const analysis::Dae& dae_;
    const flat::ExpressionPool& pool_;
    analysis::Incidence incidence_;
    Emitter once_;
    Emitter emitter_;
    std::stop_token stop_;
    std::unordered_map<VariableId, std::uint32_t> numberOf_; ///< Of the crossing or delay that a variable stands for.
};

} // namespace

ProgramPtr compile(analysis::SystemPtr system, std::span<const VariableId> columns, Diagnostics& diagnostics,
                   const std::stop_token& stop) {
    try {
        return std::make_shared<Program>(Compiler(std::move(system), stop).compile(columns));
    } catch (const Error& error) {
        diagnostics.add(error.diagnostic());
        return nullptr;
    }
}

} // namespace weir::kernel
