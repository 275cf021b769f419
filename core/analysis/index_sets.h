// Index sets: assignments of one form appear once, with the instances that they apply to, in a valid computing order.
#pragma once

#include "core/analysis/forms.h"
#include "core/analysis/system.h"

namespace weir::analysis {

/// Several assignments of one form, or else one block of any kind.
struct IndexSet {
    std::vector<std::size_t> blocks; ///< Of the schedule, in computing order.
    /// Only for several: each distinct variable and number of the first one's value, and then what stands in its place
    /// in each of the others. So `leaves[leaf][instance]`.
    std::vector<std::vector<ExpressionId>> leaves;
    /// An instance reads what an earlier one gives, so that they cannot all be computed at once.
    bool isSequential = false;
};

class IndexSets {
public:
    /// Fewer than `smallest` assignments, which is 2 or more, do not make a set.
    IndexSets(const Dae& dae, const Schedule& schedule, std::size_t smallest);

    /// Puts blocks that are in computing order into few sets, which are in a computing order too. Algorithms and loops
    /// keep their order, and so does a list without repetition. The work is in proportion to the list.
    std::vector<IndexSet> group(std::span<const std::size_t> blocks);

private:
    class Agenda;

    void requireForm(std::size_t block);
    IndexSet setOf(std::vector<std::size_t> blocks, bool isSequential) const;

    struct Spelling {
        bool isKnown = false;
        FormId form;
        std::uint32_t firstLeaf = 0;
        std::uint32_t leafCount = 0;
    };

    const Schedule& schedule_;
    std::size_t smallest_;
    Forms forms_;
    std::vector<Spelling> spellings_; ///< For each block.
    std::vector<ExpressionId> leaves_;
    IndexedVector<VariableId, int> givers_; ///< Positions in the list in hand; -1 between lists.
};

} // namespace weir::analysis
