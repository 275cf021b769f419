// The Help menu: the gestures that no menu shows, and the version.
#pragma once

class QMenu;
class QWidget;

namespace weir::gui {

void addHelpCommands(QMenu& menu, QWidget& window);

} // namespace weir::gui
