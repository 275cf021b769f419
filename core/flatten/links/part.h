// One element of a member of the model: what a link's end, or a piece of one, comes down to.
#pragma once

#include "core/flatten/classes/instance_tree.h"

namespace weir::flatten {

struct Part {
    Member* member = nullptr;
    std::size_t offset = 0;

    flat::VariableId variable() const { return member->variable(offset); }
    Instance& instance() const { return *member->elements[offset]; }
    bool operator==(const Part&) const = default;
};

} // namespace weir::flatten

template <>
struct std::hash<weir::flatten::Part> {
    std::size_t operator()(const weir::flatten::Part& part) const noexcept {
        return std::hash<const void*>()(part.member) * 31 + part.offset;
    }
};
