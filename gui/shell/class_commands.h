// The Model menu and the menu of a class in the browser or in a graph: making, copying, renaming and deleting classes.
#pragma once

#include "gui/session/location.h"

#include <QObject>

class QAction;
class QMenu;

namespace weir::gui {

class EditorArea;
class LibraryPane;
class Session;

class ClassCommands : public QObject {
    Q_OBJECT

public:
    ClassCommands(Session& session, EditorArea& editors, const LibraryPane& library, QMenu& menu, QWidget& window);

    /// For a class of the library tree, or with an empty root for a file.
    void popUpFor(const Location& location, const QPoint& onScreen);

signals:
    void closeRequested(weir::model::DocumentId document);
    /// The menu of a class is being made, and others can add to it: first ways to look at it, and last to select it.
    void viewsWanted(QMenu& menu, const weir::gui::Location& location);
    void selectionsWanted(QMenu& menu, const weir::gui::Location& location);

private:
    void create(model::DocumentId document);
    void addEdits(QMenu& menu, const Subject& subject);
    /// Under its own name, to stand in for the library's.
    void copyFromLibrary(const Subject& subject);
    void copy(const Subject& subject);
    /// Under a name that is made up.
    void extend(const Subject& subject);
    void addSubclass(const Subject& subject);
    void rename(const Subject& subject);
    /// With the rest of the browser's selection, if `withSelection` and it is part of that.
    void remove(const Subject& subject, bool withSelection);
    void changeIcon(const Subject& subject);
    void addSuperclass(const Subject& subject);
    void offerSuperclasses(const Subject* subject);
    void update();

    Session& session_;
    EditorArea& editors_;
    const LibraryPane& library_;
    QWidget& window_;
    QList<QAction*> onOwnClass_;
    QList<QAction*> onLibraryClass_;
    QList<QAction*> onAnyClass_; ///< But a package.
    QAction* create_;
    QMenu* disinherit_;
};

} // namespace weir::gui
