// The browser's commands: its order, finding uses, selecting related classes, and saving a selection.
#pragma once

#include "core/relations/class_graph.h"
#include "gui/session/location.h"

#include <QObject>

class QAction;
class QMenu;

namespace weir::gui {

class ClassCatalogue;
class ClassCommands;
class EditorArea;
class FileCommands;
class LibraryPane;
class Session;
class UsesPane;

class BrowserCommands : public QObject {
    Q_OBJECT

public:
    struct Panes {
        LibraryPane& library;
        UsesPane& uses;
        EditorArea& editors;
    };

    BrowserCommands(Session& session, ClassCatalogue& catalogue, const Panes& panes, ClassCommands& classes,
                    FileCommands& files, QMenu& menu, QWidget& window);

private:
    enum class Relation { Subclasses, Superclasses, Dependencies };

    void addBrowserMenu(QMenu& menu);
    void addToClassMenu(QMenu& menu, const Location& location);
    /// The browser's selection, or if there is none, the class of the current tab.
    std::vector<Location> chosen() const;
    std::optional<Location> currentClass() const;
    /// In the store's present snapshot.
    relations::Classes classesAt(const std::vector<Location>& locations) const;
    void reveal(const Location& location);
    void findUses(const Location& location);
    void select(Relation relation, const std::vector<Location>& locations);
    void save(const std::vector<Location>& locations);

    Session& session_;
    ClassCatalogue& catalogue_;
    Panes panes_;
    FileCommands& files_;
    QList<QAction*> onCurrent_;
};

} // namespace weir::gui
