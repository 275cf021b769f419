// What a card shows of a class.
#pragma once

#include "core/model/snapshot.h"
#include "gui/graphs/cards.h"

namespace weir::gui {

class SymbolCache;

/// Its name above its package or file, beside its symbol.
CardItem::Content cardContentFor(SymbolCache& symbols, const model::SnapshotPtr& snapshot,
                                 const model::ClassEntry& entry);

} // namespace weir::gui
