// How a class is described in lists, on cards and in tips.
#pragma once

#include "core/model/snapshot.h"

#include <QString>

namespace weir::gui {

/// In lower case, such as "module".
QString kindText(model::ClassKind kind);

/// Its package, or else the name of its file.
QString homeOf(const model::ClassEntry& entry);

/// Rich text: its full name, its kind and superclasses, and the first line of its documentation.
QString tipFor(const model::ClassEntry& entry);

} // namespace weir::gui
