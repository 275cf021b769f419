#include "gui/shell/definition_commands.h"

#include "gui/definition/definition_page.h"
#include "gui/definition/symbol_page.h"
#include "gui/shell/class_tab.h"
#include "gui/shell/command.h"
#include "gui/shell/editor_area.h"

namespace weir::gui {

void addDefinitionCommands(Session& session, SymbolCache& symbols, EditorArea& editors, QMenu& menu) {
    const PageOffer definition{QObject::tr("Definition"),
                               QObject::tr("Edit the class's terminals, variables and equations"),
                               &DefinitionPage::suits, [&session] { return new DefinitionPage(session); }};
    const PageOffer symbol{QObject::tr("Symbol"), QObject::tr("Draw the class's symbol"), &DefinitionPage::suits,
                           [&session, &symbols] { return new SymbolPage(session, symbols); }};
    for (const PageOffer& offer : {definition, symbol}) {
        QAction* action = addCommand(
            menu, editors, {"edit " + offer.title.toLower(), QObject::tr("Edit %1").arg(offer.title), {}, offer.tip},
            [&editors, offer] { editors.current()->showOffered(offer.title); });
        action->setEnabled(false);
        QObject::connect(&editors, &EditorArea::tabAdded, action,
                         [offer](ClassTab& tab) { tab.offerPage(offer, true); });
        QObject::connect(&editors, &EditorArea::changed, action, [&editors, action, offer] {
            action->setEnabled(editors.current() != nullptr && editors.current()->offers(offer.title));
        });
    }
}

} // namespace weir::gui
