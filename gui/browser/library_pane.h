// The classes of the open files and of the libraries, as a tree to search, to open from and to drag from.
// A package is read only when it is opened.
#pragma once

#include "gui/session/location.h"

#include <QWidget>

#include <set>

class QLineEdit;
class QTreeWidgetItem;

namespace weir::gui {

class ClassCatalogue;
class HintedTree;
class Session;
class SymbolCache;

class LibraryPane : public QWidget {
    Q_OBJECT

public:
    LibraryPane(Session& session, SymbolCache& symbols, ClassCatalogue& catalogue);

    void focusSearch();

signals:
    void picked(const weir::gui::Location& location);
    void openRequested(const weir::gui::Location& location);
    void menuRequested(const weir::gui::Location& location, const QPoint& onScreen);

private:
    void rebuild();
    void showMatches();
    /// Its name, symbol and tip come from the class, which is read for it.
    QTreeWidgetItem* addClass(QTreeWidgetItem& parent, const Location& location);
    void addMembers(QTreeWidgetItem& item);
    void reopen(QTreeWidgetItem& item);
    /// The names of the user's files and classes, to tell whether an edit bears on the tree.
    QString outline() const;

    Session& session_;
    SymbolCache& symbols_;
    ClassCatalogue& catalogue_;
    HintedTree* tree_;
    QLineEdit* search_;
    QString outline_;
    std::set<std::string> opened_; ///< Full names of the packages that the user has open.
};

} // namespace weir::gui
