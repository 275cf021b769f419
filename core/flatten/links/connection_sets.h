// The sets of variables that links tie together (Modelica 3.6, section 9.2).
#pragma once

#include "core/flat/model.h"
#include "core/graph/disjoint_sets.h"

namespace weir::flatten {

/// A variable as one side of its terminal shows it. The two sides are in different sets.
struct Contact {
    flat::VariableId variable;
    bool isOutside = false;
};

class ConnectionSets {
public:
    struct Entry {
        Contact contact;
        flat::Origin origin; ///< Of the first link that names it.
    };
    using Set = std::vector<Entry>;

    void join(Contact first, Contact second, const flat::Origin& origin) {
        const std::size_t a = numberOf(first, origin);
        groups_.join(a, numberOf(second, origin));
    }

    /// Ends the joining.
    void close() {
        setOfEntry_.resize(entries_.size());
        for (std::size_t entry = 0; entry < entries_.size(); ++entry) {
            const std::size_t first = groups_.find(entry);
            setOfEntry_[entry] = first == entry ? sets_.size() : setOfEntry_[first];
            (first == entry ? sets_.emplace_back() : sets_[setOfEntry_[entry]]).push_back(entries_[entry]);
        }
        entries_ = {};
    }

    const std::vector<Set>& sets() const { return sets_; }

    /// Null if no link names it.
    const Set* setOf(Contact contact) const {
        const std::size_t slot = slotOf(contact);
        return slot < numbers_.size() && numbers_[slot] != 0 ? &sets_[setOfEntry_[numbers_[slot] - 1]] : nullptr;
    }

private:
    static std::size_t slotOf(Contact contact) {
        return std::size_t{2} * contact.variable.value() + (contact.isOutside ? 1 : 0);
    }

    std::size_t numberOf(Contact contact, const flat::Origin& origin) {
        const std::size_t slot = slotOf(contact);
        if (slot >= numbers_.size()) {
            numbers_.resize(2 * slot + 1);
        }
        if (numbers_[slot] == 0) {
            entries_.push_back({contact, origin});
            numbers_[slot] = static_cast<std::uint32_t>(entries_.size());
        }
        return numbers_[slot] - 1;
    }

    std::vector<std::uint32_t> numbers_; ///< From 1, by slot.
    std::vector<Entry> entries_;
    DisjointSets groups_;
    std::vector<std::size_t> setOfEntry_;
    std::vector<Set> sets_;
};

} // namespace weir::flatten
