// Cuts the loops among overdetermined types, such as orientations and phase angles (Modelica 3.6, section 9.4).
#pragma once

#include "core/flatten/classes/part.h"

namespace weir::flatten {

class SpanningTrees {
public:
    enum class Verdict {
        Kept,      ///< The link makes its ends equal.
        Cut,       ///< It closes a loop, and stands only for the type's `equalityConstraint`.
        Redundant, ///< Other links join its ends already.
    };

    void addRoot(Part node, SourceRange range) { roots_.push_back({numberOf(node), range, -1}); }
    void addPotentialRoot(Part node, int priority, SourceRange range) {
        roots_.push_back({numberOf(node), range, priority});
    }
    void addBranch(Part from, Part to, SourceRange range) {
        branches_.push_back({numberOf(from), numberOf(to), range});
    }
    void addLink(Part from, Part to, SourceRange range) { links_.push_back({numberOf(from), numberOf(to), range}); }

    /// One verdict for each link, in the order of adding. Fails if branches form a loop, or a tree has no root.
    std::vector<Verdict> grow();

    bool isRoot(Part node) const;
    /// Whether the node is nearer to the root than the other end of its branch. Nothing if it begins no branch.
    std::optional<bool> isRooted(Part node) const;

private:
    struct Root {
        std::size_t node;
        SourceRange range;
        int priority; ///< Negative for a definite root.
    };
    struct Edge {
        std::size_t from;
        std::size_t to;
        SourceRange range;
    };

    std::size_t numberOf(Part node) { return numbers_.try_emplace(node.id(), numbers_.size()).first->second; }
    void measureDepths(const std::vector<Verdict>& verdicts);

    std::unordered_map<PartId, std::size_t> numbers_;
    std::vector<Root> roots_;
    std::vector<Edge> branches_;
    std::vector<Edge> links_;
    std::vector<int> depths_; ///< 0 for a chosen root.
    std::unordered_map<std::size_t, std::size_t> branchEnds_;
};

} // namespace weir::flatten
