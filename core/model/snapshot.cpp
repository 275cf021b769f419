#include "core/model/snapshot.h"

#include <algorithm>

namespace weir::model {

NamePath ClassEntry::path() const {
    NamePath names;
    for (const ClassEntry* entry = this; entry != nullptr; entry = entry->parent) {
        names.push_back(entry->definition->name);
    }
    std::reverse(names.begin(), names.end());
    return names;
}

} // namespace weir::model
