#include "core/kernel/layout.h"

namespace weir::kernel {

using flat::VariableId;

std::vector<VariableId> layoutFor(const analysis::System& system, std::span<const analysis::IndexSet> sets) {
    const analysis::Dae& dae = system.dae;
    IndexedVector<VariableId, VariableId> stateOf(dae.facts.size());
    for (const VariableId state : system.states) {
        stateOf[dae.facts[state].derivative] = state;
    }
    std::vector<VariableId> given;
    for (const analysis::IndexSet& set : sets) {
        for (std::size_t instance = 0; set.blocks.size() > 1 && instance < set.blocks.size(); ++instance) {
            given.push_back(system.running.blocks[set.blocks[instance]].gives.front());
        }
    }

    std::vector<VariableId> order;
    IndexedVector<VariableId, bool> isPlaced(dae.facts.size(), false);
    for (const VariableId id : given) {
        if (const VariableId state = stateOf[id]) {
            order.push_back(state);
            isPlaced[state] = true;
        }
    }
    std::copy_if(system.states.begin(), system.states.end(), std::back_inserter(order),
                 [&](VariableId state) { return !isPlaced[state]; });
    for (std::size_t index = 0; index < system.states.size(); ++index) {
        order.push_back(dae.facts[order[index]].derivative);
    }
    order.insert(order.end(), given.begin(), given.end());
    for (const analysis::IndexSet& set : sets) {
        for (const std::vector<flat::ExpressionId>& leaves : set.leaves) {
            for (const flat::ExpressionId leaf : leaves) {
                if (dae.pool().op(leaf) == flat::Op::Variable) {
                    order.push_back(dae.pool().variableOf(leaf));
                }
            }
        }
    }
    return order;
}

} // namespace weir::kernel
