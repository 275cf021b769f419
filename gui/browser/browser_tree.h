// The browser's tree of classes: by file and library, by inheritance, or as the matches of a search. A row is made when
// the one above it is opened, and its class is read when the row is first seen.
#pragma once

#include "gui/browser/class_catalogue.h"
#include "gui/style/hinted_tree.h"

#include <set>

namespace weir::gui {

class SymbolCache;

class BrowserTree : public HintedTree {
public:
    BrowserTree(Session& session, SymbolCache& symbols);

    // What was open and selected stays so.
    void showLibraries();
    /// A class stands under each of its superclasses. Without a graph the tree is empty.
    void showInheritance(const ClassGraphPtr& graph);
    void showMatches(const std::vector<ClassCatalogue::Entry>& matches);

    /// Its root is empty for a file, and it is wholly empty for a heading.
    static const Location& locationOf(const QTreeWidgetItem& item);
    /// Each class once, in the order of the tree.
    std::vector<Location> selection() const;
    /// Opens the tree as far as it must. By inheritance, the classes must be of the graph that is shown.
    void select(const std::vector<const model::ClassEntry*>& classes);

protected:
    void startDrag(Qt::DropActions actions) override;

private:
    class Row;

    void rebuild(const std::function<void()>& addRows);
    Row& addRow(QTreeWidgetItem& parent, Location location, const QString& text);
    Row& addClass(QTreeWidgetItem& parent, const Location& location);
    void addSubclass(QTreeWidgetItem& parent, const model::ClassEntry& entry);
    void addMembers(Row& row);
    void reopen(Row& row);
    void openAround(const std::vector<const model::ClassEntry*>& classes);
    /// Returns the first of their rows, or null.
    QTreeWidgetItem* selectRows(const std::vector<Location>& locations);

    Session& session_;
    SymbolCache& symbols_;
    ClassGraphPtr graph_;
    std::set<QString> opened_; ///< By the texts of the rows on the way to each.
};

} // namespace weir::gui
