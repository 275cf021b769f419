// The sets of variables that links tie together (Modelica 3.6, section 9.2).
#pragma once

#include "core/flat/model.h"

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
    using Set = std::span<const Entry>;

    struct Joint {
        Contact first;
        Contact second;
        flat::Origin origin;
    };

    std::vector<Joint> joints; ///< Until `close`.

    /// Ends the joining.
    void close(std::size_t variableCount);

    std::size_t size() const { return starts_.size() - 1; }
    Set operator[](std::size_t index) const {
        return Set(entries_).subspan(starts_[index], starts_[index + 1] - starts_[index]);
    }

    /// Empty if no link names it.
    Set setOf(Contact contact) const {
        const std::size_t slot = slotOf(contact);
        return slot < numbers_.size() && numbers_[slot] != 0 ? (*this)[numbers_[slot] - 1] : Set();
    }

private:
    static std::size_t slotOf(Contact contact) {
        return std::size_t{2} * contact.variable.value() + (contact.isOutside ? 1 : 0);
    }

    std::vector<std::uint32_t> numbers_;   ///< Of the set of each slot, from 1.
    std::vector<Entry> entries_;           ///< Set by set, each in the order in which links name its contacts.
    std::vector<std::uint32_t> starts_{0}; ///< Of each set, and the end of the last.
};

} // namespace weir::flatten
