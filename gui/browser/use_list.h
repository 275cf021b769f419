// A list of uses of classes: who uses which, how, and at what line.
#pragma once

#include "core/relations/dependencies.h"
#include "gui/style/hinted_tree.h"

namespace weir::gui {

class UseList : public HintedTree {
public:
    explicit UseList(const QString& hint);

    /// It keeps nothing that points into their snapshot.
    void display(std::span<const relations::Use> uses);
    static const Place& placeOf(const QTreeWidgetItem& item);
};

} // namespace weir::gui
