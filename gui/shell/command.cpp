#include "gui/shell/command.h"

#include <QFile>

namespace weir::gui {

QAction* addCommand(QMenu& menu, QObject& owner, const Command& command, const std::function<void()>& perform) {
    auto* action = new QAction(command.text, &owner);
    action->setObjectName(command.name);
    action->setShortcut(command.shortcut);
    action->setStatusTip(command.tip);
    action->setToolTip(command.shortcut.isEmpty()
                           ? command.tip
                           : command.tip + " (" + command.shortcut.toString(QKeySequence::NativeText) + ')');
    if (QFile::exists(":/icons/actions/" + command.name + ".svg")) {
        action->setIcon(actionIcon(command.name));
    }
    QObject::connect(action, &QAction::triggered, &owner, perform);
    menu.addAction(action);
    return action;
}

} // namespace weir::gui
