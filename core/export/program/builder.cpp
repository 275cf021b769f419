#include "core/export/program/builder.h"

#include "core/base/cancellation.h"
#include "core/export/templates/language.h"

#include <fmt/core.h>

#include <algorithm>

namespace weir::exports {
namespace {

using analysis::Block;
using flat::Op;
using flat::Type;

/// Leaves out the assignments for which `isIdle`, given the target, the value, and whether the target may have been
/// assigned before.
template <typename Test>
void dropAssignments(const flat::ExpressionPool& pool, flat::Statements& body, const Test& isIdle) {
    std::unordered_set<ExpressionId> assigned;
    const auto note = [&](const flat::Statement& statement) {
        if (const auto* assign = std::get_if<flat::Assign>(&statement.node)) {
            for (const ExpressionId target : assign->targets) {
                flat::forEachPlace(pool, target, [&](ExpressionId place) { assigned.insert(place); });
            }
        }
    };
    flat::Statements kept;
    for (flat::Statement& statement : body) {
        if (auto* assign = std::get_if<flat::Assign>(&statement.node)) {
            flat::Assign rest;
            for (std::size_t index = 0; index < assign->targets.size(); ++index) {
                const ExpressionId target = assign->targets[index];
                if (pool.op(target) != Op::Variable ||
                    !isIdle(pool.variableOf(target), assign->values[index], assigned.contains(target))) {
                    rest.targets.push_back(target);
                    rest.values.push_back(assign->values[index]);
                }
            }
            if (rest.targets.empty()) {
                continue;
            }
            *assign = std::move(rest);
        }
        flat::Statements one;
        one.push_back(std::move(statement));
        flat::forEachStatement(one, note);
        kept.push_back(std::move(one.front()));
    }
    body = std::move(kept);
}

} // namespace

Builder::Builder(const analysis::System& source)
    : system(source), program{.dae = source.dae}, dae(program.dae), pool(dae.pool()), incidence(dae), constants(dae) {
    for (std::size_t index = 0; index < system.crossings.size(); ++index) {
        numbers_[system.crossings[index].variable] = index;
    }
    for (std::size_t index = 0; index < dae.delays.size(); ++index) {
        numbers_[dae.delays[index].variable] = index;
    }
}

ExpressionId Builder::element(const std::string& port, std::size_t index) {
    std::vector<VariableId>& elements = program.ports[port];
    while (elements.size() <= index) {
        elements.push_back(dae.add(port, Type::Real, flat::Variability::Continuous, analysis::Source::Solver, {}));
    }
    return dae.reference(elements[index]);
}

std::size_t Builder::add(Block block) {
    program.work.blocks.push_back(std::move(block));
    return program.work.blocks.size() - 1;
}

std::size_t Builder::addAssignment(VariableId target, ExpressionId value, const analysis::Equation& source,
                                   bool isPlain) {
    throwIfStopped(dae.stop);
    program.work.equations.push_back(source);
    program.isPlain.push_back(isPlain);
    const analysis::Assignment assignment{target, withServices(target, value), program.work.equations.size() - 1};
    return add({.work = assignment, .gives = {target}, .reads = incidence.variablesIn(value)});
}

std::size_t Builder::assign(VariableId target, ExpressionId value) {
    return addAssignment(target, value, {{.origin = dae.originOf(target)}}, true);
}

void Builder::fill(Routine& routine, const std::string& port, std::span<const ExpressionId> values) {
    for (std::size_t index = 0; index < values.size(); ++index) {
        const ExpressionId value = substitute ? substitute(values[index]) : values[index];
        routine.push_back(assign(pool.variableOf(element(port, index)), value));
    }
}

void Builder::fill(Routine& routine, const std::string& port, std::span<const VariableId> variables) {
    std::vector<ExpressionId> values(variables.size());
    std::ranges::transform(variables, values.begin(), [&](VariableId id) { return dae.reference(id); });
    fill(routine, port, values);
}

Routine Builder::take(const std::string& port, std::span<const VariableId> variables) {
    Routine routine;
    for (std::size_t index = 0; index < variables.size(); ++index) {
        routine.push_back(assign(variables[index], element(port, index)));
    }
    return routine;
}

ExpressionId Builder::serve(const std::string& form, std::initializer_list<ExpressionId> inputs, Type type) {
    const auto [entry, isNew] = services_.try_emplace(form);
    if (isNew) {
        entry->second = dae.model.functions.add({.name = form, .outputs = {flat::LocalId(0)}});
        program.services[entry->second] = form;
    }
    return pool.result(pool.call(entry->second, std::span(inputs.begin(), inputs.size())), 0, type);
}

/// A crossing or a delay becomes a call, which is given its number from 0.
ExpressionId Builder::withServices(VariableId target, ExpressionId value) {
    const auto found = numbers_.find(target);
    const Op op = pool.op(value);
    if (substitute || found == numbers_.end() || (op != Op::Event && op != Op::Delay)) {
        return value;
    }
    const ExpressionId number = pool.number(static_cast<double>(found->second), Type::Integer);
    const ExpressionId first = pool.operand(value, 0);
    if (op == Op::Delay) {
        const ExpressionId duration = pool.operand(value, 1);
        return dae.delays[found->second].readsPresent ? serve("short_delayed", {number, duration, first}, Type::Real)
                                                      : serve("delayed", {number, duration}, Type::Real);
    }
    const std::string form = fmt::format("held_{}", keyOf(pool.op(first)));
    const ExpressionId held = dae.reference(target);
    const std::span<const ExpressionId> sides = pool.operands(first);
    return sides.size() == 2 ? serve(form, {number, sides[0], sides[1], held}, Type::Boolean)
                             : serve(form, {number, sides[0], held}, Type::Real);
}

void Builder::adoptAlgorithm(Routine& routine, flat::Algorithm algorithm, const Block& block) {
    if (substitute) {
        algorithm.body = flat::rewritten(pool, algorithm.body, substitute);
    }
    dropAssignments(pool, algorithm.body, [&](VariableId target, ExpressionId value, bool isAssigned) {
        const VariableId pre = dae.facts[target].pre;
        return isDropped(target) || (!isAssigned && pre && value == dae.reference(pre) && equalsPre(block, target));
    });
    if (algorithm.body.empty()) {
        return;
    }
    std::erase_if(algorithm.outputs, isDropped);
    Block adopted{analysis::Execution{program.work.algorithms.size()}, algorithm.outputs,
                  incidence.variablesIn(algorithm)};
    program.work.algorithms.push_back(std::move(algorithm));
    routine.push_back(add(std::move(adopted)));
}

std::size_t Builder::addLoop(Simultaneous loop, Block block) {
    const std::string port = loop.isMixed ? "guess" : "unknown";
    fill(loop.read, port, loop.unknowns);
    loop.write = take(port, loop.unknowns);
    block.work = analysis::Solution{program.loops.size()};
    program.loops.push_back(std::move(loop));
    return add(std::move(block));
}

std::size_t Builder::adoptLoop(const analysis::Schedule& schedule, const Block& block) {
    const analysis::Loop& source = schedule.loops[std::get<analysis::Solution>(block.work).loop];
    // Most loops of the initial problem are those of the run.
    std::vector<std::uint32_t> key;
    for (const analysis::Work& step : source.steps) {
        const auto* const assignment = std::get_if<analysis::Assignment>(&step);
        key.push_back(assignment != nullptr ? assignment->value.value() : &schedule == &system.running ? 0 : 1);
    }
    std::ranges::transform(source.residuals, std::back_inserter(key), [](auto each) { return each.value.value(); });
    std::ranges::transform(source.unknowns, std::back_inserter(key), &VariableId::value);
    std::ranges::transform(block.gives, std::back_inserter(key), &VariableId::value);
    if (const auto known = knownLoops_.find(key); known != knownLoops_.end()) {
        return known->second;
    }

    Simultaneous loop{.isLinear = source.isLinear, .unknowns = source.unknowns};
    for (const analysis::Work& step : source.steps) {
        adopt(loop.body, schedule, {step});
    }
    for (std::size_t index = 0; index < source.residuals.size(); ++index) {
        const analysis::Residual& residual = source.residuals[index];
        loop.body.push_back(addAssignment(pool.variableOf(element("residual", index)), residual.value,
                                          schedule.equations[residual.equation], false));
    }
    return knownLoops_[key] = addLoop(std::move(loop), block);
}

void Builder::adopt(Routine& routine, const analysis::Schedule& schedule, const Block& block) {
    if (const auto* assignment = std::get_if<analysis::Assignment>(&block.work)) {
        if (!isDropped(assignment->variable)) {
            const ExpressionId value = substitute ? substitute(assignment->value) : assignment->value;
            routine.push_back(
                addAssignment(assignment->variable, value, schedule.equations[assignment->equation], false));
        }
    } else if (const auto* execution = std::get_if<analysis::Execution>(&block.work)) {
        adoptAlgorithm(routine, schedule.algorithms[execution->algorithm], block);
    } else {
        routine.push_back(adoptLoop(schedule, block));
    }
}

/// Only what is read before it is given needs a guess. Without any, one pass is enough.
void Builder::settle(Routine& routine, Routine body, std::span<const VariableId> iterated) {
    const std::unordered_set<VariableId> mayChange(iterated.begin(), iterated.end());
    std::unordered_set<VariableId> read;
    Simultaneous loop{.isMixed = true};
    Block whole;
    for (const std::size_t index : body) {
        const Block& block = program.work.blocks[index];
        read.insert(block.reads.begin(), block.reads.end());
        std::ranges::copy_if(block.gives, std::back_inserter(loop.unknowns),
                             [&](VariableId id) { return read.contains(id) && mayChange.contains(id); });
        whole.gives.insert(whole.gives.end(), block.gives.begin(), block.gives.end());
        whole.reads.insert(whole.reads.end(), block.reads.begin(), block.reads.end());
    }
    if (loop.unknowns.empty()) {
        routine.insert(routine.end(), body.begin(), body.end());
        return;
    }
    for (const VariableId id : loop.unknowns) {
        if (dae.model.variables[id].type == Type::String) {
            throw Error(analysis::diagnosticAt(
                dae.model, dae.originOf(id),
                fmt::format("the text {} depends on itself, which an exported program cannot solve", dae.name(id)),
                Severity::Unsupported));
        }
    }
    loop.body = std::move(body);
    routine.push_back(addLoop(std::move(loop), std::move(whole)));
}

Routine Builder::adopt(const analysis::Schedule& schedule, const std::vector<bool>& isChosen) {
    Routine routine;
    const auto adoptRange = [&](Routine& into, std::size_t first, std::size_t end) {
        for (std::size_t index = first; index < end; ++index) {
            if (isChosen[index]) {
                adopt(into, schedule, schedule.blocks[index]);
            }
        }
    };
    std::size_t next = 0;
    for (const analysis::MixedLoop& mixed : schedule.mixedLoops) {
        adoptRange(routine, next, mixed.firstBlock);
        next = mixed.firstBlock + mixed.blockCount;
        Routine body;
        adoptRange(body, mixed.firstBlock, next);
        settle(routine, std::move(body), mixed.iterated);
    }
    adoptRange(routine, next, schedule.blocks.size());
    return routine;
}

Routine Builder::adoptContinuous(std::span<const std::size_t> blocks) {
    Routine routine;
    for (const std::size_t index : blocks) {
        adopt(routine, system.running, system.running.blocks[index]);
    }
    return routine;
}

} // namespace weir::exports
