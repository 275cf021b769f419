#include "core/export/program/start_values.h"
#include "core/graph/bandwidth.h"
#include "core/kernel/dependence.h"
#include "core/kernel/statements.h"

#include <algorithm>

namespace weir::exports {
namespace {

using analysis::Block;

bool hasStatements(const analysis::Schedule& schedule, const analysis::Work& work) {
    if (const auto* solution = std::get_if<analysis::Solution>(&work)) {
        return std::ranges::any_of(schedule.loops[solution->loop].steps,
                                   [&](const analysis::Work& step) { return hasStatements(schedule, step); });
    }
    return std::holds_alternative<analysis::Execution>(work);
}

/// A pass through an event is `event`, `derivatives` and `outputs`, so that few equations are written twice.
class Simulation {
public:
    explicit Simulation(const analysis::System& system)
        : builder_(system), system_(system), program_(builder_.program), dae_(builder_.dae),
          blocks_(system.running.blocks), isContinuous_(blocks_.size()) {}

    Program build() {
        addDerivatives();
        addOutputs();
        addEvent();
        addTimes();
        addStateSets();
        addInitial();
        addStages(builder_);
        program_.ports["instant_passed"] = {system_.isInstantPassed};
        program_.ports["homotopy"] = {system_.homotopy};
        program_.ports["terminal"] = {dae_.terminal};
        return std::move(program_);
    }

private:
    using Flags = IndexedVector<VariableId, bool>;

    bool anyVaries(const std::vector<VariableId>& variables) const {
        return std::ranges::any_of(variables, [&](VariableId id) { return system_.varies[id]; });
    }

    /// So that the Jacobian is a narrow band. The order of declaration reads best, and is kept unless it is far worse.
    void orderStates(std::span<const std::size_t> blocks) {
        constexpr int narrowEnough = 40;
        const auto count = static_cast<int>(system_.states.size());
        const std::optional<Graph> uses = kernel::sparsityOf(system_, system_.states, blocks);
        program_.states = system_.states;
        program_.bandBelow = program_.bandAbove = uses ? 0 : count;
        for (int state = 0; uses && state < count; ++state) {
            for (const int used : (*uses)[state]) {
                program_.bandBelow = std::max(program_.bandBelow, state - used);
                program_.bandAbove = std::max(program_.bandAbove, used - state);
            }
        }
        const int width = program_.bandBelow + program_.bandAbove;
        if (!uses || width <= narrowEnough) {
            return;
        }
        if (const Band band = narrowBand(*uses); 2 * (band.below + band.above) < width) {
            program_.bandBelow = band.below;
            program_.bandAbove = band.above;
            for (int state = 0; state < count; ++state) {
                program_.states[band.placeOf[state]] = system_.states[state];
            }
        }
    }

    void addDerivatives() {
        std::vector<VariableId> wanted(system_.states.size());
        const auto derivativeOf = [&](VariableId id) { return dae_.facts[id].derivative; };
        std::ranges::transform(system_.states, wanted.begin(), derivativeOf);
        const std::vector<std::size_t> needed = kernel::blocksFor(system_, wanted);
        program_.routines["derivatives"] = builder_.adoptContinuous(needed);

        orderStates(needed);
        std::ranges::transform(program_.states, wanted.begin(), derivativeOf);
        builder_.fill(program_.routines["get_states"], "state", program_.states);
        program_.routines["set_states"] = builder_.take("state", program_.states);
        builder_.fill(program_.routines["get_derivatives"], "derivative", wanted);

        for (const std::size_t index : needed) {
            isContinuous_[index] = true;
            wanted.insert(wanted.end(), blocks_[index].reads.begin(), blocks_[index].reads.end());
        }
        addDrivers(std::move(wanted));
    }

    /// An event that changes none of the discrete variables that the derivatives read need not stop the integrator.
    void addDrivers(std::vector<VariableId> read) {
        std::erase_if(read, [&](VariableId id) {
            return system_.varies[id] || dae_.model.variables[id].variability <= flat::Variability::Parameter ||
                   dae_.facts[id].source == analysis::Source::Parameter;
        });
        program_.hasTextDriver =
            std::erase_if(read, [&](VariableId id) { return dae_.model.variables[id].type == flat::Type::String; }) > 0;
        std::ranges::sort(read);
        read.erase(std::unique(read.begin(), read.end()), read.end());
        builder_.fill(program_.routines["get_drivers"], "driver", read);
    }

    void addOutputs() {
        std::unordered_set<VariableId> crossings;
        for (const analysis::Crossing& crossing : system_.crossings) {
            crossings.insert(crossing.variable);
        }
        program_.isWatched = !crossings.empty() || !dae_.delays.empty();
        std::vector<std::size_t> rest;
        for (std::size_t index = 0; index < blocks_.size(); ++index) {
            const Block& block = blocks_[index];
            const auto* const assignment = std::get_if<analysis::Assignment>(&block.work);
            const auto* const execution = std::get_if<analysis::Execution>(&block.work);
            const bool isCheck =
                execution != nullptr && (block.readsTime || anyVaries(block.reads)) &&
                kernel::hasStandingEffects(dae_, system_.running.algorithms[execution->algorithm].body);
            program_.isWatched = program_.isWatched || isCheck;
            if (!isContinuous_[index] && (isCheck || anyVaries(block.gives) ||
                                          (assignment != nullptr && crossings.contains(assignment->variable)))) {
                isContinuous_[index] = true;
                rest.push_back(index);
            }
        }
        program_.routines["outputs"] = builder_.adoptContinuous(rest);
    }

    /// The algorithms, the mixed loops, the blocks that give what is wanted, and all that those read.
    std::vector<bool> blocksFor(const analysis::Schedule& schedule, Flags isWanted) const {
        std::vector<bool> isChosen(schedule.blocks.size());
        for (const analysis::MixedLoop& mixed : schedule.mixedLoops) {
            std::fill_n(isChosen.begin() + static_cast<std::ptrdiff_t>(mixed.firstBlock), mixed.blockCount, true);
        }
        for (std::size_t index = isChosen.size(); index-- > 0;) {
            const Block& block = schedule.blocks[index];
            if (isChosen[index] || hasStatements(schedule, block.work) ||
                std::ranges::any_of(block.gives, [&](VariableId id) { return isWanted[id]; })) {
                isChosen[index] = true;
                for (const VariableId id : block.reads) {
                    isWanted[id] = true;
                }
            }
        }
        return isChosen;
    }

    void addEvent() {
        // Each pass begins with every `pre` equal to its variable, but what runs more than once must start afresh.
        std::vector<bool> isRepeated = isContinuous_;
        for (const analysis::MixedLoop& mixed : system_.running.mixedLoops) {
            std::fill_n(isRepeated.begin() + static_cast<std::ptrdiff_t>(mixed.firstBlock), mixed.blockCount, true);
        }
        std::unordered_set<const Block*> runOnce;
        for (std::size_t index = 0; index < blocks_.size(); ++index) {
            if (!isRepeated[index] && std::holds_alternative<analysis::Execution>(blocks_[index].work)) {
                runOnce.insert(&blocks_[index]);
            }
        }
        Flags isDiscrete(system_.varies.size());
        for (const VariableId id : isDiscrete.ids()) {
            isDiscrete[id] = !system_.varies[id];
        }
        const auto before =
            std::exchange(builder_.equalsPre, [&](const Block& block, VariableId) { return runOnce.contains(&block); });
        program_.routines["event"] = builder_.adopt(system_.running, blocksFor(system_.running, isDiscrete));
        builder_.equalsPre = before;
    }

    template <typename Item>
    void fill(const std::string& routine, const std::string& port, const std::vector<Item>& items,
              ExpressionId Item::*member) {
        std::vector<ExpressionId> values(items.size());
        std::ranges::transform(items, values.begin(), member);
        builder_.fill(program_.routines[routine], port, values);
    }

    void addTimes() {
        fill("get_instants", "instant", system_.timeEvents, &analysis::TimeEvent::instant);
        fill("get_samples", "sample_start", dae_.samples, &analysis::Sample::start);
        fill("get_samples", "sample_interval", dae_.samples, &analysis::Sample::interval);
        fill("get_delays", "delay_input", dae_.delays, &analysis::Delay::input);
        fill("get_delays", "delay_time", dae_.delays, &analysis::Delay::duration);
        fill("get_delays", "delay_limit", dae_.delays, &analysis::Delay::longest);
        for (const analysis::Sample& sample : dae_.samples) {
            program_.ports["sample"].push_back(sample.variable);
        }
    }

    void addStateSets() {
        std::vector<analysis::MatrixEntry> entries;
        std::vector<VariableId> candidates;
        for (const analysis::StateSet& set : system_.stateSets) {
            entries.insert(entries.end(), set.jacobian.begin(), set.jacobian.end());
            candidates.insert(candidates.end(), set.candidates.begin(), set.candidates.end());
            std::ranges::copy(set.selectors, std::back_inserter(program_.ports["choice"]));
        }
        fill("get_constraints", "constraint", entries, &analysis::MatrixEntry::value);
        builder_.fill(program_.routines["get_constraints"], "candidate", candidates);
    }

    /// An event follows at once and computes everything, so only what that starts from is needed here.
    void addInitial() {
        Flags isWanted(system_.varies.size());
        std::unordered_set<VariableId> idlePres;
        for (const VariableId id : isWanted.ids()) {
            const analysis::Facts& facts = dae_.facts[id];
            isWanted[id] =
                facts.isState || facts.pre || facts.isEvent || facts.source == analysis::Source::Initialisation;
            if (dae_.model.variables[id].role == flat::Role::WhenCondition) {
                idlePres.insert(facts.pre);
            }
        }
        for (const analysis::MixedLoop& mixed : system_.running.mixedLoops) {
            for (const VariableId id : mixed.iterated) {
                isWanted[id] = true;
            }
        }
        for (const analysis::Loop& loop : system_.running.loops) {
            for (const VariableId id : loop.unknowns) {
                isWanted[id] = true;
            }
        }
        for (const char* routine : {"get_constraints", "get_delays"}) {
            for (const std::size_t block : program_.routines[routine]) {
                for (const VariableId id : program_.work.blocks[block].reads) {
                    isWanted[id] = true;
                }
            }
        }
        std::vector<bool> isChosen = blocksFor(system_.initial, std::move(isWanted));
        const std::vector<bool> isNeeded = findKeptStarts(builder_);
        for (std::size_t index = 0; index < isChosen.size(); ++index) {
            isChosen[index] = isChosen[index] && isNeeded[index];
        }
        // No `when` looks at the past of its condition yet, and that event begins by setting each `pre`.
        builder_.isDropped = [idlePres = std::move(idlePres)](VariableId id) { return idlePres.contains(id); };
        builder_.equalsPre = [this](const Block&, VariableId id) { return builder_.isDropped(dae_.facts[id].pre); };
        program_.routines["initial"] = builder_.adopt(system_.initial, isChosen);
    }

    Builder builder_;
    const analysis::System& system_;
    Program& program_;
    analysis::Dae& dae_;
    const std::vector<Block>& blocks_;
    std::vector<bool> isContinuous_; ///< For each running block, whether it is computed between events.
};

} // namespace

Program simulationOf(const analysis::System& system) {
    return Simulation(system).build();
}

} // namespace weir::exports
