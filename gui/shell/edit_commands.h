// The Edit menu and the canvas's own menu: undo, the clipboard, and what can be done to a selection.
#pragma once

#include "gui/session/location.h"
#include "gui/shell/command.h"

namespace weir::gui {

class ClassCatalogue;
class ClassTab;
class EditorArea;
class FlowsheetScene;
class Session;
class SymbolCache;

class EditCommands : public QObject {
    Q_OBJECT

public:
    EditCommands(Session& session, EditorArea& editors, SymbolCache& symbols, ClassCatalogue& catalogue, QMenu& menu,
                 QWidget& window);

    /// What a right click on a canvas offers.
    QMenu& canvasMenu() const { return *context_; }

signals:
    void revealRequested(const weir::gui::Location& type);

private:
    using UseOfClass = std::function<void(FlowsheetScene&, const Location&)>;

    /// What must be so for a command to be offered.
    struct Need {
        bool isFlowsheet = true; ///< Then only parts count as nodes, and notes do not.
        bool isEditable = true;
        std::size_t leastNodes = 0;
        std::size_t mostNodes = std::numeric_limits<std::size_t>::max();
        std::size_t leastItems = 0; ///< Nodes and links together.
        std::size_t mostItems = std::numeric_limits<std::size_t>::max();
    };

    QAction* add(QMenu& menu, const Command& command, const Need& need, const std::function<void(ClassTab&)>& perform);
    void addHistory(QMenu& menu);
    void addClipboard(QMenu& menu);
    void addRestructuring(QMenu& menu);
    void addArranging(QMenu& menu);
    void offerTerminals();
    void popUp(const QPoint& onScreen);
    void attach(ClassTab& tab);
    void quickAdd(ClassTab& tab, const QString& text);
    void askForClass(ClassTab& tab, QPointF at, const QString& text, const UseOfClass& use);
    void update();

    Session& session_;
    EditorArea& editors_;
    SymbolCache& symbols_;
    ClassCatalogue& catalogue_;
    QAction* undo_ = nullptr;
    QAction* redo_ = nullptr;
    QMenu* context_;
    QMenu* terminals_ = nullptr;
    std::vector<std::pair<QAction*, Need>> needs_;
};

} // namespace weir::gui
