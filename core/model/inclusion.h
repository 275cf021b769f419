// Files that MDL's `include` joins into one text.
#pragma once

#include "core/model/document.h"

#include <algorithm>
#include <functional>

namespace weir::model {

/// The classes of a file and of all that it includes, in the order in which they would be defined.
struct Inclusion {
    struct Defined {
        const Class* definition = nullptr;
        const Document* document = nullptr;
    };
    std::vector<Defined> classes;
    std::vector<const Document*> documents; ///< The including file first.
    std::optional<Diagnostic> cycle;

    bool holds(const Document& document) const { return std::ranges::count(documents, &document) > 0; }
};

/// Gives the file that a use names, or null.
using FindUsed = std::function<const Document*(const Document& user, const Use& use)>;

/// A file that is included twice counts where it is first included.
Inclusion inclusionOf(const Document& head, const FindUsed& findUsed);

} // namespace weir::model
