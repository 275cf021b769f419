// Puts what a definition or a slot of MDL states into the fields of the class model, where every view finds it.
#pragma once

#include "core/model/entity.h"

namespace weir::notation::mdl {

/// The width and height of a module that states none.
constexpr double usualSize = 300;

/// As read. Its entity holds the attributes and the placement too.
struct Slot {
    Name name;
    SourceRange range;
    SourceRange nameRange;
    model::Entity entity;
    std::string doc;
    model::ExpressionPtr referent;
    std::optional<model::Equality> relation;
    model::Link link;
};

void addSlot(model::Entity& container, Slot slot);

/// Without superclasses.
model::Class classOf(Slot slot);

} // namespace weir::notation::mdl
