// Offers the heritage, aggregation, explorer and equations views: in each tab, in the View menu, and in a class's menu.
#pragma once

#include "gui/graphs/class_view.h"

class QMenu;

namespace weir::gui {

class ClassCatalogue;
class ClassCommands;
class ClassTab;
class EditorArea;
class RunControl;
class SymbolCache;

class GraphCommands : public QObject {
    Q_OBJECT

public:
    /// What the views look at.
    struct Sources {
        Session& session;
        SymbolCache& symbols;
        ClassCatalogue& catalogue;
        RunControl& run;
    };

    GraphCommands(const Sources& sources, EditorArea& editors, ClassCommands& classes, QMenu& menu, QWidget& window);

private:
    /// A command that shows a page, perhaps in a certain state.
    struct Way {
        const PageOffer* offer;
        QAction* action;
        std::function<void(ClassPage&)> prepare;
    };

    PageOffer offerOf(const QString& title, const QString& tip, bool (*suits)(const Subject&),
                      const std::function<ClassView*()>& make);
    void addWays(QMenu& menu);
    static void go(const Way& way, ClassTab& tab);
    void update();

    EditorArea& editors_;
    ClassCommands& classes_;
    std::vector<PageOffer> offers_;
    std::vector<Way> ways_;
};

/// The one of these views that a tab shows. Null if it shows none, or is null itself.
ClassView* viewOf(const ClassTab* tab);

} // namespace weir::gui
