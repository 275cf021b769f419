// How the modifiers from outside set two instances of one class apart.
#pragma once

#include "core/flatten/classes/part.h"
#include "core/flatten/sharing/layout.h"
#include "core/flatten/translation.h"

namespace weir::flatten {

/// A primitive member whose value or attributes a modifier from outside gives.
struct Difference {
    std::vector<Part> path;    ///< From the original of the layout down to it. The offset of the last part is zero.
    bool isPlainValue = false; ///< It is a parameter that may be given a value, and gets nothing else.
};

/// What the instance's modifiers from outside give to the member, if they give it a value.
std::optional<Value> valueFromOutside(Translation& translation, const Instance& instance, const Difference& difference);

/// Compares one instance that has a layout with others.
class Differences {
public:
    explicit Differences(const Instance& source) : source_(&source) {}

    /// The members whose value or attributes may be other ones in `other`. Null if more than that may differ: a class,
    /// an inner, or something that is in error. It stays valid until the next call.
    const std::vector<Difference>* from(Translation& translation, const Instance& other);

private:
    const Instance* source_;
    const Member* last_ = nullptr; ///< The answer is the same for each of its elements.
    std::optional<std::vector<Difference>> found_;
};

} // namespace weir::flatten
