// What a text editor asks about names: where one is declared, and which could be written at a place.
#pragma once

#include "core/model/snapshot.h"

namespace weir::model {

struct Declaration {
    const ClassEntry* entry = nullptr; ///< The class that is named, or that declares the component.
    SourceRange name;
};

/// Of the class or component whose name touches the offset.
std::optional<Declaration> declarationAt(const Snapshot& snapshot, const Document& document, std::uint32_t offset);

/// The components and classes that can follow `qualifier` and a dot, or with no qualifier all that are in sight.
/// Sorted, and spelt as an expression needs them.
std::vector<std::string> namesAt(const Snapshot& snapshot, const Document& document, std::uint32_t offset,
                                 std::span<const Name> qualifier);

} // namespace weir::model
