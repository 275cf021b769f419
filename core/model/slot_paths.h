// What the slot paths of MDL lead to in an entity tree.
#pragma once

#include "core/model/entity_tree.h"

namespace weir::model {

enum class PathUse {
    Referent, ///< `is-eq-to`, or the end of a link.
    Formula,  ///< Within a value, a relation or an error bound.
    Bound,    ///< Within the bounds of an index.
};

/// Where a path is written.
struct Viewpoint {
    Part* part = nullptr;
    const Definition* definition = nullptr; ///< One of that part's.
    PathUse use = PathUse::Formula;
};

inline bool isParent(const ReferencePart& step) {
    return step.name == "parent";
}

/// The part from which the path sets out: that of the viewpoint, or one around it. Null if its first name is nowhere.
/// A name is looked for from the inside outwards, as far as the module whose class holds the text.
Part* originOf(EntityTree& tree, const Reference& path, const Viewpoint& viewpoint);

/// The part that each step of the path names, for as long as there is one.
std::vector<Part*> trace(EntityTree& tree, const Reference& path, const Viewpoint& viewpoint);

/// The strong part that a weak part refers to in the end, or the part itself. Null if there is none.
Part* targetOf(EntityTree& tree, Part& part);

/// The part at the end of the names, with each weak part on the way followed but the last. Null if there is none.
Part* partAt(EntityTree& tree, Part& from, std::span<const Name> names);

} // namespace weir::model
