// The surroundings in which an expression is evaluated.
#pragma once

#include "core/flatten/translation.h"

namespace weir::flatten {

class Activation;

struct IteratorBinding {
    Name name;
    Value value;
    const IteratorBinding* outer = nullptr;
};

struct Environment {
    Frame* frame = nullptr;
    Activation* activation = nullptr; ///< The function call or record value in hand.
    const IteratorBinding* iterators = nullptr;
    const Value* end = nullptr; ///< What `end` means, within a subscript.
    bool suppressesEvents = false;
    bool isInWhen = false;
    /// A run may never reach it, so a fault in its values is left for the run to find.
    bool isGuarded = false;

    bool raisesEvents() const { return activation == nullptr && !suppressesEvents && !isInWhen; }

    Environment guarded() const {
        Environment inner = *this;
        inner.isGuarded = true;
        return inner;
    }
    Environment withoutEvents() const {
        Environment inner = *this;
        inner.suppressesEvents = true;
        return inner;
    }
    Environment with(const IteratorBinding& binding) const {
        Environment inner = *this;
        inner.iterators = &binding;
        return inner;
    }
};

/// One operation being evaluated: all that it needs, and where to point if it fails.
struct Site {
    Translation& translation;
    const Environment& environment;
    SourceRange range;

    Algebra& algebra() const { return translation.algebra; }
};

} // namespace weir::flatten
