// What the end of a link names.
#pragma once

#include "core/flatten/classes/part.h"
#include "core/flatten/expressions/environment.h"

namespace weir::flatten {

struct LinkEnd {
    std::vector<Part> parts; ///< Last index fastest.
    Shape shape;
    /// It is a terminal of the class that holds the link, and not of one of that class's modules.
    bool isOutside = false;
    /// It leads through a component whose condition is false, so the link is dropped.
    bool isAbsent = false;

    /// Set if it leads to something that an expandable terminal does not have yet.
    struct Addition {
        Instance* terminal = nullptr;
        std::span<const model::ReferencePart> parts; ///< From the name to be added.
    };
    std::optional<Addition> addition;
};

/// Fails unless it names terminals, inputs or outputs.
LinkEnd resolveEnd(Translation& translation, const Environment& environment, const model::Expression& end);

/// Fails unless it names one element of a member of the model.
Part singlePart(Translation& translation, const Environment& environment, const model::Expression& reference);

/// Fails unless it names all of a member of the model.
Member& wholeMember(Translation& translation, const Environment& environment, const model::Expression& reference);

/// Its path, as in results.
const std::string& nameOf(const Translation& translation, Part part);

/// Whether the member is declared in, or added to, an expandable terminal, at any depth.
bool isInExpandable(const Member& member);

} // namespace weir::flatten
