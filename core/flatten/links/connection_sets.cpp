#include "core/flatten/links/connection_sets.h"

#include "core/graph/disjoint_sets.h"

#include <numeric>

namespace weir::flatten {

void ConnectionSets::close(std::size_t variableCount) {
    // At first `numbers_` numbers the contacts, in the order in which they are named.
    numbers_.assign(2 * variableCount, 0);
    std::vector<std::pair<Contact, const Joint*>> contacts;
    DisjointSets groups;
    for (const Joint& joint : joints) {
        for (const Contact contact : {joint.first, joint.second}) {
            if (numbers_[slotOf(contact)] == 0) {
                contacts.emplace_back(contact, &joint);
                numbers_[slotOf(contact)] = static_cast<std::uint32_t>(contacts.size());
            }
        }
        groups.join(numbers_[slotOf(joint.first)] - 1, numbers_[slotOf(joint.second)] - 1);
    }
    for (std::size_t index = 0; index < contacts.size(); ++index) {
        const std::size_t first = groups.find(index);
        if (first == index) {
            starts_.push_back(0);
        }
        const auto set = first == index ? static_cast<std::uint32_t>(size()) : numbers_[slotOf(contacts[first].first)];
        numbers_[slotOf(contacts[index].first)] = set;
        ++starts_[set];
    }
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    std::vector<std::uint32_t> next = starts_;
    entries_.resize(contacts.size());
    for (const auto& [contact, joint] : contacts) {
        entries_[next[numbers_[slotOf(contact)] - 1]++] = {contact, joint->origin};
    }
    joints = std::vector<Joint>();
}

} // namespace weir::flatten
