// Applies `redeclare` and `constrainedby` to a nested class or a component (Modelica 3.6, section 7.3).
#pragma once

#include "core/flatten/translation.h"

namespace weir::flatten {

/// The nested class `name` as the frame's instance has it. `definition` is null for one in a file of its own.
ClassNode& declareClass(Translation& translation, Frame& frame, Name name, const model::Class* definition);

/// A component as its redeclarations leave it.
struct Redeclared {
    const model::Component* declaration = nullptr;
    ClassNode* type = nullptr;
    Modification modification;
    std::vector<Dimension> dimensions;
    Prefixes prefixes;
    bool isInner = false;
    bool isOuter = false;
};

Redeclared redeclare(Translation& translation, const Member& member);

} // namespace weir::flatten
