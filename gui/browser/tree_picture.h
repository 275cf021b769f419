// Saves a tree as a picture: every row that is open, and not only those that are in view.
#pragma once

#include <QString>

class QTreeWidget;

namespace weir::gui {

/// The suffix chooses SVG, PNG or PDF. Throws an `Error` if nothing is saved.
void exportTreePicture(const QTreeWidget& tree, const QString& path);

} // namespace weir::gui
