#include "gui/graphs/class_cards.h"

#include "gui/browser/class_wording.h"
#include "gui/style/wording.h"
#include "gui/symbol/symbol_cache.h"

namespace weir::gui {

CardItem::Content cardContentFor(SymbolCache& symbols, const model::SnapshotPtr& snapshot,
                                 const model::ClassEntry& entry) {
    const auto artwork = [&symbols, snapshot, &entry] {
        const SymbolPtr symbol = symbols.symbolOf(snapshot, entry);
        return symbol->isBox ? nullptr : symbol->artwork;
    };
    return {.title = toQt(entry.definition->name),
            .subtitle = homeOf(entry),
            .glyph = kindText(entry.definition->kind).left(1).toUpper(),
            .artwork = artwork};
}

} // namespace weir::gui
