// The middle of the window: the tabs of the open classes, in one pane or in two side by side.
#pragma once

#include "gui/session/location.h"

#include <QPointer>
#include <QSplitter>

#include <array>

class QTabWidget;

namespace weir::gui {

class ClassTab;
class Session;
class SymbolCache;

class EditorArea : public QSplitter {
    Q_OBJECT

public:
    EditorArea(Session& session, SymbolCache& symbols);
    ~EditorArea() override;

    /// The tab that last had the keyboard; null if there is none.
    ClassTab* current() const { return current_; }
    std::vector<ClassTab*> tabs() const;
    /// The front tab of each pane.
    std::vector<ClassTab*> visibleTabs() const;
    bool isSplit() const;

    /// Brings forward the tab that shows it, or opens one in the current pane.
    ClassTab& open(const Location& location);
    /// In the other pane.
    ClassTab& openBeside(const Location& location);
    /// A model alone, or if it holds a chart, with that beside it.
    void openModel(const Location& location);
    /// Splitting shows the current model's chart beside it, or else a second view of the same.
    void setSplit(bool isSplit);
    void close(ClassTab& tab);
    void showNeighbour(int step);
    /// At the problem's line, or at its component on the diagram of `model`.
    void reveal(const Diagnostic& problem, const Location& model, bool prefersDiagram);
    void revealText(const Place& place);

signals:
    /// Another tab is current or visible, or one of them was drawn afresh.
    void changed();
    void selected();
    void tabAdded(weir::gui::ClassTab& tab);
    void closeRequested(weir::gui::ClassTab& tab);

private:
    QTabWidget* paneOf(const QWidget* widget) const;
    ClassTab& openIn(QTabWidget& pane, const Location& location);
    void addTo(QTabWidget& pane, ClassTab& tab);
    void makeCurrent(ClassTab* tab);
    void takeUp(const model::Change& change);
    void tidy();

    Session& session_;
    SymbolCache& symbols_;
    std::array<QTabWidget*, 2> panes_{};
    QPointer<ClassTab> current_;
};

} // namespace weir::gui
