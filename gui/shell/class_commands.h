// The Model menu and the library's own menu: making, copying, renaming and deleting classes.
#pragma once

#include "gui/session/location.h"

#include <QObject>

class QAction;
class QMenu;

namespace weir::gui {

class EditorArea;
class Session;

class ClassCommands : public QObject {
    Q_OBJECT

public:
    ClassCommands(Session& session, EditorArea& editors, QMenu& menu, QWidget& window);

    /// For a class of the library tree, or with an empty root for a file.
    void popUpFor(const Location& location, const QPoint& onScreen);

signals:
    void closeRequested(weir::model::DocumentId document);

private:
    void create(model::DocumentId document);
    void copy(const Subject& subject);
    void extend(const Subject& subject);
    void rename(const Subject& subject);
    void remove(const Subject& subject);
    void addSuperclass(const Subject& subject);
    void offerSuperclasses(const Subject* subject);
    void update();

    Session& session_;
    EditorArea& editors_;
    QWidget& window_;
    QList<QAction*> onOwnClass_;
    QAction* create_;
    QAction* copy_;
    QAction* extend_;
    QMenu* disinherit_;
};

} // namespace weir::gui
