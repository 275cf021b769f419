// What the links of the whole model come to. Equations may ask about it once it is complete.
#pragma once

#include "core/flatten/links/connection_sets.h"
#include "core/flatten/links/spanning_trees.h"

namespace weir::flatten {

class LinkGraph {
public:
    ConnectionSets sets;
    SpanningTrees trees;
    /// How many links name each terminal.
    std::unordered_map<Part, int> cardinality;
    bool isComplete = false;
};

} // namespace weir::flatten
