// A modifier as a plain list of what it does, in which two can be merged and one can be taken out.
#pragma once

#include "core/model/class.h"

namespace weir::exports {

/// One value or one redeclaration, and the way to it.
struct Modification {
    struct Level {
        Name name;
        bool isEach = false;
        bool isFinal = false;
    };

    std::vector<Level> levels; ///< None for the value of what the modifier belongs to.
    model::ExpressionPtr value;
    bool broadcasts = false;
    bool removesValue = false;
    std::shared_ptr<const model::Component> component;
    std::shared_ptr<const model::Class> definition;
    SourceRange range;

    NamePath path() const;
    bool isRedeclaration() const { return component || definition; }
};

using Modifications = std::vector<Modification>;

Modifications modificationsOf(const model::Modifier& modifier);
/// Nested by name, as in `v(start = 0, fixed = true)`.
model::Modifier modifierOf(const Modifications& modifications);

/// A value that serves each element of an array.
Modification setting(std::span<const Name> path, model::ExpressionPtr value);
/// Adds `outer`, in place of whatever the modifier had for the same path. One without a value only takes that away.
void overrideIn(model::Modifier& modifier, const Modification& outer);

} // namespace weir::exports
