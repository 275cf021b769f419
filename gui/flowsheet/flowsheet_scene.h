// The diagram of a class: its modules and terminals as symbols, and the links between them.
#pragma once

#include "gui/canvas/diagram_scene.h"
#include "gui/flowsheet/gesture.h"
#include "gui/flowsheet/link_item.h"

#include <unordered_map>

namespace weir::gui {

class BorderItem;
class NoteItem;
class SymbolCache;

class FlowsheetScene : public DiagramScene {
    Q_OBJECT

public:
    FlowsheetScene(Session& session, SymbolCache& symbols);
    ~FlowsheetScene() override;

    const std::vector<PartItem*>& parts() const { return parts_; }
    const std::vector<LinkItem*>& links() const { return links_; }
    /// Inherited ones first.
    const std::vector<NoteItem*>& notes() const { return notes_; }
    BorderItem& border() const { return *border_; }
    /// Whether the class has no modules to show, so that its own symbol stands within its terminals.
    bool showsOwnSymbol() const { return showsOwnSymbol_; }
    std::vector<PartItem*> selectedParts() const;
    std::vector<NoteItem*> selectedNotes() const;
    std::vector<LinkItem*> selectedLinks() const;
    /// The nearest within `reach`.
    std::optional<PinRef> pinAt(QPointF point, double reach) const;
    /// Whether the link is written in this class, on its own.
    bool canReroute(const LinkItem& link) const;
    QString emptyHint() const override;
    /// In a Modelica class, that of the grid which its other tools have.
    double step() const override;
    void paintOverlay(QPainter& painter) const override;
    void showPinNames(bool areShown);

    /// Makes edits as one step of the history. New links of a Modelica class get their lines, as they are then drawn.
    bool commit(const std::vector<model::Edit>& edits, const std::string& label = {});

    bool copySelection() override;
    void paste(QPointF at) override;
    void removeSelection() override;
    void renameSelection() override;
    void layOutAgain() override;
    std::optional<Properties> properties() const override;

protected:
    void populate() override;
    std::vector<model::Edit> editsFor(std::span<const Move> moves) const override;
    void showOnRest(const Readings& readings) override;
    bool cancelGesture() override;

    void mousePressEvent(QGraphicsSceneMouseEvent* event) override;
    void mouseMoveEvent(QGraphicsSceneMouseEvent* event) override;
    void mouseReleaseEvent(QGraphicsSceneMouseEvent* event) override;
    void mouseDoubleClickEvent(QGraphicsSceneMouseEvent* event) override;
    void helpEvent(QGraphicsSceneHelpEvent* event) override;
    void dragEnterEvent(QGraphicsSceneDragDropEvent* event) override;
    void dragMoveEvent(QGraphicsSceneDragDropEvent* event) override;
    void dragLeaveEvent(QGraphicsSceneDragDropEvent* event) override;
    void dropEvent(QGraphicsSceneDragDropEvent* event) override;

private:
    void addParts();
    void addNotes();
    void addBackdrop();
    void addLinks();
    void placeNames();
    /// Rings the pin under the pointer, and shows what pressing the button there would begin.
    void hover(std::optional<QPointF> pointer);

    SymbolCache& symbols_;
    std::vector<PartItem*> parts_;
    std::vector<LinkItem*> links_;
    std::vector<NoteItem*> notes_;
    BorderItem* border_ = nullptr;
    BackdropItem* backdrop_ = nullptr;
    bool showsOwnSymbol_ = false;
    bool showsPinNames_ = false;
    /// Where parts with no place of their own were put, so that an edit does not shuffle them.
    std::unordered_map<Name, QPointF> laidOut_;
    RouteMemory routes_;
    std::unique_ptr<Gesture> gesture_;
    std::optional<PinRef> hovered_;
    Qt::CursorShape cursor_ = Qt::ArrowCursor;
};

} // namespace weir::gui
