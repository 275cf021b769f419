#include "core/export/program/start_values.h"

#include <algorithm>

namespace weir::exports {
namespace {

using flat::Op;
using flat::Role;

/// A scan is the first pass of a sample's event, with all that is known of that pass worked in: its `when` fires, and
/// an input is what it was just before. The later passes change nothing.
class Controller {
public:
    explicit Controller(const analysis::System& system)
        : builder_(system), system_(system), program_(builder_.program), dae_(builder_.dae), pool_(builder_.pool) {
        for (const VariableId id : dae_.facts.ids()) {
            if (dae_.facts[id].pre) {
                ownerOfPre_[dae_.facts[id].pre] = id;
            }
        }
        builder_.isDropped = [this](VariableId id) {
            const auto owner = ownerOfPre_.find(id);
            return owner == ownerOfPre_.end()
                       ? roleOf(id) == Role::WhenCondition
                       : roleOf(owner->second) == Role::WhenCondition || roleOf(owner->second) == Role::FreeInput;
        };
    }

    std::optional<Program> build() {
        if (!onlyScans()) {
            return std::nullopt;
        }
        builder_.equalsPre = [](const analysis::Block&, VariableId) { return true; };
        const std::vector<bool> all(system_.running.blocks.size(), true);
        Routine between = adopt(system_.running, all, false);
        if (!std::ranges::all_of(between, [&](std::size_t block) { return followsInputs(block); })) {
            return std::nullopt;
        }
        program_.routines["refresh"] = std::move(between);
        program_.routines["scan"] = adopt(system_.running, all, true);
        builder_.equalsPre = [this](const analysis::Block&, VariableId id) {
            return builder_.keepsStart(dae_.facts[id].pre);
        };
        program_.routines["initial"] = adopt(system_.initial, findKeptStarts(builder_), false);
        if (!program_.loops.empty()) {
            return std::nullopt;
        }
        giveAliasedOutputs();
        builder_.fill(program_.routines["get_samples"], "sample_start", std::array{dae_.samples.front().start});
        builder_.fill(program_.routines["get_samples"], "sample_interval", std::array{dae_.samples.front().interval});
        addStages(builder_);
        return std::move(program_);
    }

private:
    Role roleOf(VariableId id) const { return dae_.model.variables[id].role; }

    /// Whether each `when` of an algorithm waits for the sample, and none ends the run.
    bool onlyScans() {
        const ExpressionId sample = dae_.reference(dae_.samples.front().variable);
        std::size_t waiting = 0;
        bool terminates = false;
        for (const flat::Algorithm& algorithm : system_.running.algorithms) {
            flat::forEachStatement(algorithm.body, [&](const flat::Statement& statement) {
                terminates = terminates || std::holds_alternative<flat::Terminate>(statement.node);
                if (const auto* assign = std::get_if<flat::Assign>(&statement.node)) {
                    waiting += std::ranges::count(assign->values, sample);
                }
            });
        }
        return !terminates && std::cmp_equal(waiting, std::ranges::count(dae_.model.variables, Role::WhenCondition,
                                                                         &flat::Variable::role));
    }

    /// Whether the block is an equation without a memory.
    bool followsInputs(std::size_t index) const {
        const analysis::Block& block = program_.work.blocks[index];
        return std::holds_alternative<analysis::Assignment>(block.work) &&
               std::ranges::none_of(block.reads, [&](VariableId id) { return ownerOfPre_.contains(id); });
    }

    ExpressionId known(VariableId id, bool isScan) {
        if (id == dae_.samples.front().variable || roleOf(id) == Role::WhenCondition) {
            return pool_.boolean(isScan);
        }
        if (id == system_.isInstantPassed) {
            return pool_.boolean(true);
        }
        const auto owner = ownerOfPre_.find(id);
        if (owner == ownerOfPre_.end() || !builder_.isDropped(id)) {
            return {};
        }
        return roleOf(owner->second) == Role::FreeInput ? dae_.reference(owner->second) : pool_.boolean(false);
    }

    Routine adopt(const analysis::Schedule& schedule, const std::vector<bool>& isChosen, bool isScan) {
        flat::Rewriter rewriter(pool_, [&](ExpressionId id, flat::Rewriter&) {
            return pool_.op(id) == Op::Variable ? known(pool_.variableOf(id), isScan) : ExpressionId();
        });
        builder_.substitute = std::ref(rewriter);
        Routine routine = builder_.adopt(schedule, isChosen);
        builder_.substitute = nullptr;
        return routine;
    }

    /// Each output is a member of the class, even if it only repeats another.
    void giveAliasedOutputs() {
        for (const VariableId id : dae_.facts.ids()) {
            if (analysis::Facts& facts = dae_.facts[id];
                facts.source == analysis::Source::Alias && roleOf(id) == Role::Output) {
                facts.source = analysis::Source::Equations;
                const std::size_t block = builder_.assign(id, std::exchange(facts.alias, {}));
                for (auto& [name, routine] : program_.routines) {
                    routine.push_back(block);
                }
            }
        }
    }

    Builder builder_;
    const analysis::System& system_;
    Program& program_;
    analysis::Dae& dae_;
    flat::ExpressionPool& pool_;
    std::unordered_map<VariableId, VariableId> ownerOfPre_;
};

} // namespace

std::optional<Program> controllerOf(const analysis::System& system) {
    const analysis::Dae& dae = system.dae;
    if (dae.samples.size() != 1 || !system.states.empty() || !dae.delays.empty() || dae.terminal || system.homotopy) {
        return std::nullopt;
    }
    return Controller(system).build();
}

} // namespace weir::exports
