// One element of a member of the model: what a link's end, or a piece of one, comes down to.
#pragma once

#include "core/flatten/classes/instance_tree.h"

namespace weir::flatten {

/// Says which member is meant, where that of an original stands in for that of a copy.
struct Placement {
    flat::InstanceId owner; ///< The instance whose member is meant. None if the member stands for itself.
    Shift shift;
};

/// One of the two is set.
struct PartId {
    flat::VariableId variable;
    flat::InstanceId instance;

    bool operator==(const PartId&) const = default;
};

struct Part {
    Member* member = nullptr;
    std::size_t offset = 0;
    Placement placement;

    flat::VariableId variable() const { return placement.shift.of(member->variable(offset)); }
    flat::InstanceId instance() const { return placement.shift.of(member->elements[offset]->id); }
    PartId id() const { return member->isPrimitive() ? PartId{variable(), {}} : PartId{{}, instance()}; }
    /// The element that comes `distance` later in the same member.
    Part after(std::size_t distance) const { return {member, offset + distance, placement}; }
};

} // namespace weir::flatten

template <>
struct std::hash<weir::flatten::PartId> {
    std::size_t operator()(weir::flatten::PartId id) const noexcept {
        return std::size_t{id.variable.value()} * 31 + id.instance.value();
    }
};
