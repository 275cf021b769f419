// Every place where a document names a class or a component, with what the name means there.
#pragma once

#include "core/model/snapshot.h"

#include <functional>

namespace weir::model {

struct Mention {
    SourceRange range;                    ///< Of one name, not of the dotted name that it is part of.
    const ClassEntry* entry = nullptr;    ///< The class that is named, or that which declares the component.
    const Component* component = nullptr; ///< Null if a class is named.
};

/// Where each name of a dotted one stands. What comes before an `=` or a leading dot is passed over.
std::vector<SourceRange> partsOf(SourceRange range);

/// Declarations are not among them, and neither are names that mean nothing.
void forEachMention(const Snapshot& snapshot, const Document& document,
                    const std::function<void(const Mention&)>& visit);
/// Those of one class, without the classes nested in it.
void forEachMention(const Snapshot& snapshot, const ClassEntry& entry,
                    const std::function<void(const Mention&)>& visit);

} // namespace weir::model
