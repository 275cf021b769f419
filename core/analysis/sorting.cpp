#include "core/analysis/sorting.h"

#include "core/analysis/loops.h"
#include "core/analysis/precedents.h"
#include "core/base/cancellation.h"
#include "core/flat/printing.h"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

namespace weir::analysis {
namespace {

class Sorter {
public:
    Sorter(Dae& dae, flat::ChainRule& rule, Equations equations, DiscreteLoops discreteLoops, const Schedule& earlier)
        : dae_(dae), discreteLoops_(discreteLoops), isolation_(dae, rule), loops_(dae, rule, isolation_),
          schedule_{std::move(equations)}, precedents_(earlier, schedule_), giverOf_(dae.facts.size(), Matching::none),
          isCut_(dae.facts.size(), false) {}

    Schedule run(std::span<const VariableId> solvedFor) {
        Incidence incidence(dae_);
        nodes_.reserve(schedule_.equations.size() + schedule_.algorithms.size());
        schedule_.blocks.reserve(nodes_.capacity());
        for (std::size_t index = 0; index < schedule_.equations.size(); ++index) {
            if (const Block* solved = precedents_.assignment(index, solvedFor[index])) {
                add(*solved);
                continue;
            }
            std::vector<VariableId> reads = incidence.variablesIn(schedule_.equations[index]);
            std::erase(reads, solvedFor[index]);
            add({Assignment{solvedFor[index], {}, index}, {solvedFor[index]}, std::move(reads), incidence.sawTime()});
        }
        for (std::size_t index = 0; index < schedule_.algorithms.size(); ++index) {
            std::vector<VariableId> reads = incidence.variablesIn(schedule_.algorithms[index]);
            add({Execution{index}, schedule_.algorithms[index].outputs, std::move(reads), incidence.sawTime()});
        }
        positionOf_.assign(nodes_.size(), Matching::none);
        std::vector<int> all(nodes_.size());
        std::iota(all.begin(), all.end(), 0);
        for (std::vector<int>& component : componentsOf(all)) {
            throwIfStopped(dae_.stop);
            placeOutermost(std::move(component));
        }
        return std::move(schedule_);
    }

private:
    void add(Block node) {
        for (const VariableId variable : node.gives) {
            giverOf_[variable] = static_cast<int>(nodes_.size());
        }
        nodes_.push_back(std::move(node));
    }

    /// In computing order. Reading a variable that is cut is no dependency.
    Graph componentsOf(const std::vector<int>& nodes) {
        for (int position = 0; position < std::ssize(nodes); ++position) {
            positionOf_[nodes[position]] = position;
        }
        Graph uses(nodes.size());
        for (const int node : nodes) {
            for (const VariableId variable : nodes_[node].reads) {
                const int giver = giverOf_[variable];
                if (giver != Matching::none && positionOf_[giver] != Matching::none && !isCut_[variable]) {
                    uses[positionOf_[node]].push_back(positionOf_[giver]);
                }
            }
        }
        for (const int node : nodes) {
            positionOf_[node] = Matching::none;
        }
        Graph components = strongComponents(uses);
        for (std::vector<int>& component : components) {
            std::transform(component.begin(), component.end(), component.begin(), [&](int at) { return nodes[at]; });
        }
        return components;
    }

    bool isAlgorithm(int node) const { return std::holds_alternative<Execution>(nodes_[node].work); }
    bool isReal(VariableId id) const { return dae_.model.variables[id].type == Type::Real; }

    void placeOutermost(std::vector<int> component) {
        MixedLoop mixed{.firstBlock = schedule_.blocks.size()};
        if (component.size() == 1) {
            place(component, mixed);
        } else {
            // Events keep their values while the rest is solved, and are brought up to date after it.
            const auto events = std::stable_partition(component.begin(), component.end(), [&](int node) {
                return isAlgorithm(node) || !dae_.facts[nodes_[node].gives.front()].isEvent;
            });
            const std::vector<int> updates(events, component.end());
            component.erase(events, component.end());
            for (const std::vector<int>& part : componentsOf(component)) {
                placeAroundDiscretes(part, mixed);
            }
            for (const int node : updates) {
                mixed.iterated.push_back(nodes_[node].gives.front());
                place({node}, mixed);
            }
        }
        if (!mixed.iterated.empty()) {
            mixed.blockCount = schedule_.blocks.size() - mixed.firstBlock;
            schedule_.mixedLoops.push_back(std::move(mixed));
        }
    }

    /// Newton's method cannot find discrete values, so a loop is cut at them.
    void placeAroundDiscretes(const std::vector<int>& component, MixedLoop& mixed) {
        if (component.size() == 1) {
            place(component, mixed);
            return;
        }
        if (discreteLoops_ == DiscreteLoops::Refused && std::none_of(component.begin(), component.end(), [&](int node) {
                return isAlgorithm(node) || isReal(nodes_[node].gives.front());
            })) {
            refuse(component);
        }
        for (const int node : component) {
            for (const VariableId variable : nodes_[node].gives) {
                if (!isReal(variable) || (isAlgorithm(node) && !dae_.isContinuous(variable))) {
                    isCut_[variable] = true;
                    mixed.iterated.push_back(variable);
                }
            }
        }
        for (const std::vector<int>& part : componentsOf(component)) {
            place(part, mixed);
        }
    }

    void place(const std::vector<int>& component, MixedLoop& mixed) {
        Block& first = nodes_[component.front()];
        auto* assignment = component.size() == 1 ? std::get_if<Assignment>(&first.work) : nullptr;
        if (assignment != nullptr && !assignment->value) {
            const Equation& equation = schedule_.equations[assignment->equation];
            assignment->value = isolation_.solve(equation, assignment->variable);
            if (!assignment->value && !isReal(assignment->variable)) {
                if (discreteLoops_ == DiscreteLoops::Refused || equation.left != dae_.reference(assignment->variable)) {
                    refuse(component);
                }
                assignment->value = equation.right;
                mixed.iterated.push_back(assignment->variable);
            }
        }
        if (component.size() == 1 && (assignment == nullptr || assignment->value)) {
            schedule_.blocks.push_back(std::move(first));
        } else {
            placeLoop(component);
        }
    }

    void placeLoop(const std::vector<int>& component) {
        Block block{Solution{schedule_.loops.size()}};
        std::vector<Work> members;
        for (const int node : component) {
            const Block& member = nodes_[node];
            members.push_back(member.work);
            block.gives.insert(block.gives.end(), member.gives.begin(), member.gives.end());
            block.reads.insert(block.reads.end(), member.reads.begin(), member.reads.end());
            block.readsTime = block.readsTime || member.readsTime;
        }
        std::sort(block.reads.begin(), block.reads.end());
        block.reads.erase(std::unique(block.reads.begin(), block.reads.end()), block.reads.end());
        std::vector<VariableId> unknowns = block.gives;
        std::erase_if(unknowns, [&](VariableId id) { return isCut_[id]; });
        const Loop* torn = precedents_.loop(members, unknowns);
        schedule_.loops.push_back(torn != nullptr ? *torn : loops_.build(schedule_, members, unknowns));
        schedule_.blocks.push_back(std::move(block));
    }

    [[noreturn]] void refuse(const std::vector<int>& component) const {
        constexpr std::size_t mostNotes = 6;
        const auto originOf = [&](int node) {
            return schedule_.equations[std::get<Assignment>(nodes_[node].work).equation].origin;
        };
        std::vector<VariableId> variables;
        variables.reserve(component.size());
        for (const int node : component) {
            variables.push_back(nodes_[node].gives.front());
        }
        Diagnostic diagnostic =
            diagnosticAt(dae_.model, originOf(component.front()),
                         fmt::format("the discrete {} {} at the same instant, so that no order of computing gives {}",
                                     variables.size() == 1 ? "variable" : "variables",
                                     flat::listed(dae_.model, variables) +
                                         (variables.size() == 1 ? " depends on itself" : " depend on each other"),
                                     variables.size() == 1 ? "it" : "them"));
        for (const int node : std::span(component).first(std::min(component.size(), mostNotes)).subspan(1)) {
            diagnostic.notes.push_back(
                {"the loop passes " + flat::describe(dae_.model, originOf(node)), originOf(node).range});
        }
        diagnostic.notes.push_back({"read one of them through pre() to break the loop"});
        throw Error(std::move(diagnostic));
    }

    Dae& dae_;
    DiscreteLoops discreteLoops_;
    Isolation isolation_;
    LoopBuilder loops_;
    Schedule schedule_;
    Precedents precedents_;
    std::vector<Block> nodes_; ///< One for each equation and algorithm.
    IndexedVector<VariableId, int> giverOf_;
    IndexedVector<VariableId, bool> isCut_;
    std::vector<int> positionOf_;
};

} // namespace

Schedule sortIntoBlocks(Dae& dae, flat::ChainRule& rule, Equations equations, std::span<const VariableId> solvedFor,
                        DiscreteLoops discreteLoops, const Schedule& earlier) {
    return Sorter(dae, rule, std::move(equations), discreteLoops, earlier).run(solvedFor);
}

} // namespace weir::analysis
