// Finds what an edit refers to, for the notations that carry it out. Each throws an `Error` if it is not there.
#pragma once

#include "core/model/document.h"

namespace weir::model {

/// A full name without the package that the document is within.
std::span<const Name> pathWithin(const Document& document, std::span<const Name> fullName);

const Class& classIn(const Document& document, std::span<const Name> fullName);

/// One that the class declares itself.
const Component& componentIn(const Class& definition, Name name);

template <typename Item>
const Item& elementAt(const std::vector<Item>& items, std::size_t index) {
    if (index >= items.size()) {
        throw Error(Place(), "what was to be changed is no longer there");
    }
    return items[index];
}

/// The equation if it is a link, or the links that its `for` or `if` encloses.
std::vector<const Link*> linksWithin(const Equation& equation);

const Link& onlyLinkOf(const Equation& equation);

} // namespace weir::model
