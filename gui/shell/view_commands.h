// The View menu: zoom, the way in and out of modules, the split, and light or dark.
#pragma once

#include <QObject>

class QAction;
class QMenu;
class QSettings;

namespace weir::gui {

class EditorArea;

class ViewCommands : public QObject {
    Q_OBJECT

public:
    /// Applies the appearance that `settings` remember.
    ViewCommands(EditorArea& editors, QSettings& settings, QMenu& menu, QWidget& window);

private:
    void addNavigation(QMenu& menu);
    void addAppearances(QMenu& menu, QSettings& settings);
    void update();

    EditorArea& editors_;
    QList<QAction*> onDiagram_;
    QList<QAction*> onTab_;
    QList<QAction*> onPart_;
    QAction* out_ = nullptr;
    QAction* split_ = nullptr;
    QAction* source_ = nullptr;
};

} // namespace weir::gui
