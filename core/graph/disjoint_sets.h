// Union-find over the numbers from 0, which grows as it is used.
#pragma once

#include <cstdint>
#include <vector>

namespace weir {

class DisjointSets {
public:
    /// The lowest number in the set, so that results do not depend on the order of joining.
    std::size_t find(std::size_t item) {
        while (parents_.size() <= item) {
            parents_.push_back(static_cast<std::uint32_t>(parents_.size()));
        }
        while (parents_[item] != item) {
            item = parents_[item] = parents_[parents_[item]];
        }
        return item;
    }

    /// False if they were in one set already.
    bool join(std::size_t first, std::size_t second) {
        const std::size_t a = find(first);
        const std::size_t b = find(second);
        parents_[a > b ? a : b] = static_cast<std::uint32_t>(a > b ? b : a);
        return a != b;
    }

private:
    std::vector<std::uint32_t> parents_;
};

} // namespace weir
