// The life of a component: its class is resolved, its condition tested, its size found, and its elements made.
#pragma once

#include "core/flatten/translation.h"

namespace weir::flatten {

/// Finds its class, modifiers and prefixes.
Member& resolve(Translation& translation, Member& member);

/// Whether its condition holds.
bool exists(Translation& translation, Member& member);

/// The member that a use of this one means: an outer's inner, the part that a reference names, or itself.
Member& standsFor(Translation& translation, Member& member);

/// Whether it has variables or instances of its own, and is not only a name for another.
bool hasStorage(const Member& member);

/// One dimension of a member of the model. The others are not evaluated, so they may depend on this one.
const Dimension& dimensionOf(Translation& translation, Member& member, std::size_t position);

/// Makes the variables or instances of a member of the model.
Member& expand(Translation& translation, Member& member);

/// Tests its condition, finds what it stands for, and expands it. An error is recorded.
void growMember(Translation& translation, Member& member);

/// Gives an element of an expanded member its frames and members, unless it has them.
Instance& open(Translation& translation, Instance& instance);

/// Abandons the flattening if this many more variables and instances would pass the limit.
void checkModelSize(const Translation& translation, const Member& member, std::size_t added);

/// What a member and those that hold it say of who may see its variables.
struct Concealment {
    bool isProtected = false;
    bool isInternal = false;

    bool operator==(const Concealment&) const = default;
};

Concealment concealmentOf(const Member& member);

/// An instance for one element of a member outside the model. It has no variables.
Instance& instantiate(Translation& translation, Member& member, std::span<const int> shape, std::size_t offset);

/// The public member of an instance that a name after a dot means. Fails if there is none.
Member& memberAfterDot(Translation& translation, Instance& instance, const model::ReferencePart& part);

} // namespace weir::flatten
