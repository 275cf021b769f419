// The Chart menu, the palette above each chart, and what the Run menu offers for debugging one.
#pragma once

#include "gui/run/socket_exchange.h"

class QAction;
class QMenu;

namespace weir::gui {

class ChartScene;
class ClassTab;
class EditorArea;
class Session;
struct Command;

class ChartCommands : public QObject {
    Q_OBJECT

public:
    struct Menus {
        QMenu& chart;
        QMenu& run;
        QMenu& canvas; ///< What a right click offers.
    };

    ChartCommands(Session& session, EditorArea& editors, RunControl& run, const Menus& menus, QWidget& window);

private:
    using Need = std::function<bool(const ChartScene&)>;

    /// It is offered while the current tab shows a chart for which `need` holds.
    QAction* add(QMenu& menu, const Command& command, const Need& need,
                 const std::function<void(ChartScene&)>& perform);
    QList<QAction*> addEditing(QMenu& menu);
    QList<QAction*> addDebugging(QMenu& menu);
    void newChart();
    void attach(ClassTab& tab);
    void update();
    ChartScene* current() const;

    Session& session_;
    EditorArea& editors_;
    RunControl& run_;
    SocketExchange sockets_;
    QAction* useSockets_ = nullptr;
    std::vector<std::pair<QAction*, Need>> needs_;
};

} // namespace weir::gui
