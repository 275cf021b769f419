// Offers the pages Definition and Symbol in each tab and in a menu.
#pragma once

class QMenu;

namespace weir::gui {

class EditorArea;
class Session;
class SymbolCache;

void addDefinitionCommands(Session& session, SymbolCache& symbols, EditorArea& editors, QMenu& menu);

} // namespace weir::gui
