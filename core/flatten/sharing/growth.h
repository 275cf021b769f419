// Grows the whole instance tree. A module with the layout of an earlier one becomes a copy, which needs no tree.
#pragma once

#include "core/flatten/sharing/differences.h"

namespace weir::flatten {

class Growth {
public:
    explicit Growth(Translation& translation) : translation_(translation) {}

    /// Expands every member that is not expanded yet, and lists the instances that are no copies, from the top down.
    /// The layouts that they point to last as long as this object.
    std::vector<Instance*> run();

private:
    /// What lies beneath an instance.
    struct Census {
        std::size_t variables = 0;
        std::size_t instances = 0;
        bool isShareable = true;
        std::vector<Member*> inners;
    };

    struct Candidate {
        const Layout* layout;
        Differences differences;
    };

    void grow(Instance& instance, Census& around);
    Census growMembers(Instance& instance);
    bool mayBeShared(const Instance& instance) const;
    void adoptLayout(Instance& instance);
    void addLayout(Instance& instance, Layout layout);

    Translation& translation_;
    std::vector<Instance*> originals_;
    std::deque<Layout> layouts_;
    std::unordered_map<const ClassNode*, std::vector<Candidate>> candidates_; ///< The latest of each class.
};

} // namespace weir::flatten
