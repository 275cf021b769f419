// The class browser: the classes of the open files and of the libraries, to search, to open from and to drag from.
#pragma once

#include "gui/session/location.h"

#include <QWidget>

class QLineEdit;
class QMenu;
class QSplitter;
class QToolButton;

namespace weir::gui {

class BrowserTree;
class ClassCatalogue;
class QuickSource;
class Session;
class SymbolCache;

class LibraryPane : public QWidget {
    Q_OBJECT

public:
    enum class Order { Library, Inheritance };

    LibraryPane(Session& session, SymbolCache& symbols, ClassCatalogue& catalogue);

    void focusSearch();
    Order order() const { return order_; }
    void setOrder(Order order);
    /// The text of the current class, beneath the tree.
    void setSourceShown(bool isShown);
    /// What the button in its bar opens.
    void setMenu(QMenu& menu);

    std::vector<Location> selection() const;
    /// Ends a search, and opens the tree to show the classes, which must be of the store's present snapshot.
    void select(const std::vector<const model::ClassEntry*>& classes);
    /// Selects the class whose diagram the location shows.
    void reveal(const Location& location);
    /// Throws an `Error` if nothing is saved.
    void savePicture(const QString& path) const;

signals:
    void picked(const weir::gui::Location& location);
    void openRequested(const weir::gui::Location& location);
    void menuRequested(const weir::gui::Location& location, const QPoint& onScreen);
    void orderChanged();

private:
    QLayout* makeBar();
    void connectTree();
    void rebuild();
    void showSource();
    /// What the tree shows of the user's files and classes, to tell whether an edit bears on it.
    QString outline() const;

    Session& session_;
    ClassCatalogue& catalogue_;
    BrowserTree* tree_;
    QSplitter* halves_;
    QLineEdit* search_;
    QuickSource* source_ = nullptr; ///< Made when it is first shown.
    QToolButton* libraryButton_ = nullptr;
    QToolButton* inheritanceButton_ = nullptr;
    QToolButton* menuButton_ = nullptr;
    Order order_ = Order::Library;
    Location current_;
    QString outline_;
};

} // namespace weir::gui
