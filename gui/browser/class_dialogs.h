// The questions that the commands on classes ask.
#pragma once

#include "core/relations/dependencies.h"

#include <QString>

class QWidget;

namespace weir::gui {

/// Empty if the user cancels.
Name askForClassName(QWidget& window, const QString& title, const QString& proposal);

/// Its name is empty if the user cancels.
std::pair<Name, model::ClassKind> askForNewClass(QWidget& window);

enum class Deletion { Nothing, Alone, WithDependents };

/// Lists what would break.
Deletion askHowToDelete(QWidget& window, const relations::Classes& classes, std::span<const relations::Use> dependents);

/// A shipped symbol or a file, as `Class::icon` names it; empty for no icon. Nothing if the user cancels.
std::optional<std::string> askForIcon(QWidget& window, const model::ClassEntry& entry);

} // namespace weir::gui
