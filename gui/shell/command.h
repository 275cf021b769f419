// One line for each thing that the user can do: its place in a menu, its key, its tip and what it does.
#pragma once

#include "gui/style/icons.h"

#include <QAction>
#include <QMenu>

namespace weir::gui {

struct Command {
    QString name; ///< Of the action. An icon of that name, if there is one, is its icon.
    QString text;
    QKeySequence shortcut;
    QString tip;
};

/// The action lives for as long as `owner`.
QAction* addCommand(QMenu& menu, QObject& owner, const Command& command, const std::function<void()>& perform);

} // namespace weir::gui
