#include "core/kernel/compile.h"

#include "core/analysis/incidence.h"
#include "core/kernel/blocks.h"
#include "core/kernel/dependence.h"
#include "core/kernel/layout.h"
#include "core/kernel/statements.h"

#include <algorithm>
#include <numeric>

namespace weir::kernel {
namespace {

using analysis::Schedule;
using analysis::Source;
using flat::Op;

std::vector<std::size_t> allBlocksOf(const Schedule& schedule) {
    std::vector<std::size_t> blocks(schedule.blocks.size());
    std::iota(blocks.begin(), blocks.end(), 0);
    return blocks;
}

class Compiler {
public:
    Compiler(analysis::SystemPtr system, const std::stop_token& stop)
        : assembly_(std::move(system)), program_(assembly_.program()), system_(*program_.system), dae_(system_.dae),
          pool_(dae_.pool()), incidence_(dae_), once_(assembly_, nullptr), emitter_(assembly_, &once_),
          sweeps_(assembly_, emitter_, once_), running_(assembly_, emitter_, sweeps_, system_.running, stop),
          initial_(assembly_, emitter_, sweeps_, system_.initial, stop) {}

    Program compile(std::span<const VariableId> columns) {
        declareEvents();
        compileDerivatives();
        running_.compileLoops();
        initial_.compileLoops();
        initial_.emitSettling(allBlocksOf(system_.initial));
        emitDelayOperands();
        program_.initial = emitter_.finish();
        compileEvent(compileOutputs(columns));
        compileWatch();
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
    bool anyVaries(std::span<const VariableId> variables) const {
        return std::any_of(variables.begin(), variables.end(), [&](VariableId id) { return system_.varies[id]; });
    }

    void declareEvents() {
        for (const analysis::Crossing& crossing : system_.crossings) {
            program_.crossings.push_back({.variable = crossing.variable,
                                          .left = assembly_.allocate(),
                                          .right = assembly_.allocate(),
                                          .scale = crossing.scale});
        }
        for (const analysis::Delay& delay : dae_.delays) {
            program_.delays.push_back({assembly_.allocate(), assembly_.allocate(), assembly_.allocate(),
                                       varies(delay.input), varies(delay.duration)});
        }
        for (std::size_t count = system_.timeEvents.size(); count > 0; --count) {
            program_.instants.push_back(assembly_.allocate());
        }
        for (const analysis::Sample& sample : dae_.samples) {
            program_.samples.push_back({sample.variable, assembly_.allocate(), assembly_.allocate()});
        }
    }

    void emitDelayOperands() {
        for (std::size_t index = 0; index < dae_.delays.size(); ++index) {
            const analysis::Delay& delay = dae_.delays[index];
            emitter_.origin = delay.origin;
            emitter_.copy(program_.delays[index].input, delay.input);
            emitter_.copy(program_.delays[index].duration, delay.duration);
            emitter_.copy(program_.delays[index].longest, delay.longest);
        }
    }

    RoutineId compilePass(std::span<const std::size_t> blocks) {
        running_.emitSettling(blocks);
        emitDelayOperands();
        for (std::size_t index = 0; index < system_.timeEvents.size(); ++index) {
            emitter_.origin = dae_.originOf(system_.timeEvents[index].variable);
            emitter_.copy(program_.instants[index], system_.timeEvents[index].instant);
        }
        for (std::size_t index = 0; index < dae_.samples.size(); ++index) {
            emitter_.origin = dae_.samples[index].origin;
            emitter_.copy(program_.samples[index].start, dae_.samples[index].start);
            emitter_.copy(program_.samples[index].interval, dae_.samples[index].interval);
        }
        return emitter_.finish();
    }

    void compileEvent(std::vector<VariableId> wanted) {
        program_.event = compilePass(allBlocksOf(system_.running));
        std::vector<ExpressionId> operands;
        for (const analysis::Delay& delay : dae_.delays) {
            operands.insert(operands.end(), {delay.input, delay.duration});
        }
        const std::vector<VariableId> delayed = incidence_.variablesIn(operands);
        wanted.insert(wanted.end(), delayed.begin(), delayed.end());
        const std::vector<std::size_t> blocks = blocksFor(system_, wanted, decidingBlocks(system_));
        const bool savesMuch = 3 * blocks.size() < 2 * system_.running.blocks.size();
        program_.decisions = savesMuch ? compilePass(blocks) : program_.event;
    }

    /// This routine runs most, so it decides where the variables lie.
    void compileDerivatives() {
        std::vector<VariableId> wanted(system_.states.size());
        std::transform(system_.states.begin(), system_.states.end(), wanted.begin(),
                       [&](VariableId state) { return dae_.facts[state].derivative; });
        const std::vector<std::size_t> blocks = blocksFor(system_, wanted);
        const std::vector<analysis::IndexSet> sets = running_.group(blocks);
        const std::vector<VariableId> order = layoutFor(system_, sets);
        const std::span<const VariableId> states = std::span(order).first(system_.states.size());
        assembly_.layOut(order);
        for (const VariableId state : states) {
            program_.states.push_back({state, dae_.facts[state].derivative, assembly_.rangeOf(state).nominal});
        }
        running_.emit(sets);
        program_.derivatives = emitter_.finish();
        program_.sparsity = sparsityOf(system_, states, blocks);

        for (const std::size_t index : blocks) {
            const auto& reads = system_.running.blocks[index].reads;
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
        std::vector<std::size_t> crossings;
        std::vector<std::size_t> checks;
        for (std::size_t index = 0; index < running.blocks.size(); ++index) {
            const analysis::Block& block = running.blocks[index];
            const auto* assignment = std::get_if<analysis::Assignment>(&block.work);
            const auto* execution = std::get_if<analysis::Execution>(&block.work);
            if (assignment != nullptr && running_.isCrossing(*assignment)) {
                crossings.push_back(index);
                operands.push_back(assignment->value);
            } else if (execution != nullptr && (block.readsTime || anyVaries(block.reads)) &&
                       hasStandingEffects(dae_, running.algorithms[execution->algorithm].body)) {
                checks.push_back(index);
            }
        }
        for (const analysis::Delay& delay : dae_.delays) {
            operands.insert(operands.end(), {delay.input, delay.duration});
        }
        running_.emit(running_.group(blocksFor(system_, incidence_.variablesIn(operands), checks)));
        running_.emitCrossingOperands(crossings);
        emitDelayOperands();
        program_.watch = emitter_.finish();
    }

    /// Returns the variables that it computes.
    std::vector<VariableId> compileOutputs(std::span<const VariableId> columns) {
        std::vector<VariableId> wanted;
        for (const VariableId id : columns) {
            Column column{id};
            ExpressionId alias = dae_.facts[id].alias;
            if (alias && pool_.op(alias) == Op::Negate) {
                column.sign = -1;
                alias = pool_.operand(alias, 0);
            }
            column.source = alias ? emitter_.value(alias) : assembly_.read(id);
            if (!alias || pool_.op(alias) == Op::Variable) {
                wanted.push_back(alias ? pool_.variableOf(alias) : id);
                column.varies = system_.varies[wanted.back()];
            }
            program_.columns.push_back(column);
        }
        for (const VariableId id : dae_.facts.ids()) {
            if (dae_.facts[id].pre) {
                wanted.push_back(id);
            }
        }
        running_.emit(running_.group(blocksFor(system_, wanted)));
        program_.outputs = emitter_.finish();
        return wanted;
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
            running_.emit(running_.group(blocksFor(system_, wanted)));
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
                    emitter_.copy(assembly_.registerOf(id), variable.value);
                } else if (const auto literal = variable.start ? pool_.numberOf(variable.start) : 0.0) {
                    program_.registers[assembly_.registerOf(id)] = *literal;
                } else {
                    emitter_.attempt(assembly_.registerOf(id), variable.start);
                }
            }
        }
        // The events of a mixed loop begin as the start values suggest.
        const Schedule& initial = system_.initial;
        for (const analysis::MixedLoop& mixed : initial.mixedLoops) {
            for (const analysis::Block& block : std::span(initial.blocks).subspan(mixed.firstBlock, mixed.blockCount)) {
                const auto* step = std::get_if<analysis::Assignment>(&block.work);
                if (step != nullptr && dae_.facts[step->variable].isEvent) {
                    emitter_.attempt(assembly_.registerOf(step->variable), step->value);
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
                program_.registers[assembly_.registerOf(id)] = *literal;
            } else if (assembly_.isRead(id)) {
                once_.origin = dae_.originOf(id);
                once_.assign(assembly_.registerOf(id), value);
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
    SweepCompiler sweeps_;
    BlockCompiler running_;
    BlockCompiler initial_;
};

} // namespace

Size sizeOf(const Program& program) {
    Size size{.indexSets = program.sweeps.size()};
    for (const Routine& routine : program.routines) {
        size.instructions += routine.code.size();
    }
    return size;
}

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
