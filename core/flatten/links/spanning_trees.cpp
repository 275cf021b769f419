#include "core/flatten/links/spanning_trees.h"

#include "core/flatten/values/fault.h"
#include "core/graph/disjoint_sets.h"

#include <algorithm>

namespace weir::flatten {

std::vector<SpanningTrees::Verdict> SpanningTrees::grow() {
    // All roots are joined to one further node, so a path between two roots counts as a loop.
    const std::size_t ground = numbers_.size();
    DisjointSets trees;
    depths_.assign(numbers_.size(), -1);
    const auto plant = [&](const Root& root) {
        const bool isNew = trees.join(ground, root.node);
        depths_[root.node] = isNew ? 0 : depths_[root.node];
    };
    std::stable_sort(roots_.begin(), roots_.end(),
                     [](const Root& a, const Root& b) { return a.priority < b.priority; });
    for (const Root& root : roots_) {
        if (root.priority < 0) {
            plant(root);
        }
    }
    for (const Edge& branch : branches_) {
        if (!trees.join(branch.from, branch.to)) {
            fail(branch.range, "this branch closes a loop of branches, or joins two roots");
        }
        branchEnds_.emplace(branch.from, branch.to);
    }
    std::vector<Verdict> verdicts;
    DisjointSets linked;
    for (const Edge& link : links_) {
        if (!linked.join(link.from, link.to)) {
            verdicts.push_back(Verdict::Redundant);
        } else {
            verdicts.push_back(trees.join(link.from, link.to) ? Verdict::Kept : Verdict::Cut);
        }
    }
    std::for_each(roots_.begin(), roots_.end(), plant);
    for (const auto* edges : {&branches_, &links_}) {
        for (const Edge& edge : *edges) {
            if (trees.find(edge.from) != trees.find(ground)) {
                fail(edge.range, "nothing linked to this is a root: a world, a source or another reference is missing");
            }
        }
    }
    measureDepths(verdicts);
    return verdicts;
}

void SpanningTrees::measureDepths(const std::vector<Verdict>& verdicts) {
    std::vector<std::vector<std::size_t>> neighbours(depths_.size());
    const auto add = [&](const Edge& edge) {
        neighbours[edge.from].push_back(edge.to);
        neighbours[edge.to].push_back(edge.from);
    };
    std::for_each(branches_.begin(), branches_.end(), add);
    for (std::size_t link = 0; link < links_.size(); ++link) {
        if (verdicts[link] == Verdict::Kept) {
            add(links_[link]);
        }
    }
    std::vector<std::size_t> reached;
    for (std::size_t node = 0; node < depths_.size(); ++node) {
        if (depths_[node] == 0) {
            reached.push_back(node);
        }
    }
    for (std::size_t next = 0; next < reached.size(); ++next) {
        for (const std::size_t neighbour : neighbours[reached[next]]) {
            if (depths_[neighbour] < 0) {
                depths_[neighbour] = depths_[reached[next]] + 1;
                reached.push_back(neighbour);
            }
        }
    }
}

bool SpanningTrees::isRoot(Part node) const {
    const auto found = numbers_.find(node.id());
    return found != numbers_.end() && found->second < depths_.size() && depths_[found->second] == 0;
}

std::optional<bool> SpanningTrees::isRooted(Part node) const {
    const auto found = numbers_.find(node.id());
    const auto other = found == numbers_.end() ? branchEnds_.end() : branchEnds_.find(found->second);
    if (other == branchEnds_.end()) {
        return std::nullopt;
    }
    return depths_[other->first] < depths_[other->second];
}

} // namespace weir::flatten
