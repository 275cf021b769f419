// What the links of the whole model come to. Equations may ask about it once it is complete.
#pragma once

#include "core/flatten/links/connection_sets.h"
#include "core/flatten/links/spanning_trees.h"

namespace weir::flatten {

class LinkGraph {
public:
    ConnectionSets sets;
    SpanningTrees trees;
    std::vector<PartId> ends; ///< Each terminal, once for each link that names it.
    bool isComplete = false;

    /// How many links name the terminal.
    int cardinalityOf(PartId terminal) {
        for (; counted_ < ends.size(); ++counted_) {
            ++cardinalities_[ends[counted_]];
        }
        return cardinalities_[terminal];
    }

private:
    std::unordered_map<PartId, int> cardinalities_;
    std::size_t counted_ = 0;
};

} // namespace weir::flatten
