// The panes around the editors: where each begins, and remembering where the user put it.
#pragma once

#include <QObject>

class QDockWidget;
class QMainWindow;
class QMenu;
class QSettings;

namespace weir::gui {

class Docks : public QObject {
    Q_OBJECT

public:
    struct Panes {
        QWidget* library;
        QWidget* properties;
        QWidget* variables;
        QWidget* plots;
        QWidget* problems;
        QWidget* log;
        QWidget* uses;
    };

    /// Adds the commands that show and hide them to `menu`.
    Docks(QMainWindow& window, const Panes& panes, QMenu& menu);

    void restore(const QSettings& settings);
    void save(QSettings& settings) const;
    /// Shows a pane, in front of those that share its place.
    static void raise(const QWidget& pane);
    static void setTitle(const QWidget& pane, const QString& title);

private:
    QDockWidget* add(QWidget* pane, const QString& name, const QString& title, QMenu& menu);
    void arrange();
    void showTitles();

    QMainWindow& window_;
    QList<QDockWidget*> docks_;
};

} // namespace weir::gui
