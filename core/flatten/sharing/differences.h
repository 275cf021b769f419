// How the modifiers from outside set two instances of one class apart.
#pragma once

#include "core/flatten/classes/part.h"
#include "core/flatten/sharing/layout.h"
#include "core/flatten/translation.h"

namespace weir::flatten {

/// The way from the original of a layout down to a primitive member. The offset of the last part is zero.
using MemberPath = std::vector<Part>;

/// Compares one instance that has a layout with others.
class Differences {
public:
    explicit Differences(const Instance& source) : source_(&source) {}

    /// The members whose value or attributes may be other ones in `other`. Null if more than that may differ: a class,
    /// an inner, or something that is in error. It stays valid until the next call.
    const std::vector<MemberPath>* from(Translation& translation, const Instance& other);

private:
    const Instance* source_;
    const Member* last_ = nullptr; ///< The answer is the same for each of its elements.
    std::optional<std::vector<MemberPath>> paths_;
};

} // namespace weir::flatten
