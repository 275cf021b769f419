// The diagram of a class: its modules and terminals as symbols, and the links between them.
#pragma once

#include "gui/canvas/diagram_scene.h"
#include "gui/flowsheet/link_gestures.h"

#include <unordered_map>

namespace weir::gui {

class SymbolCache;

class FlowsheetScene : public DiagramScene {
    Q_OBJECT

public:
    FlowsheetScene(Session& session, SymbolCache& symbols);
    ~FlowsheetScene() override;

    const std::vector<PartItem*>& parts() const { return parts_; }
    const std::vector<LinkItem*>& links() const { return links_; }
    std::vector<PartItem*> selectedParts() const;
    std::vector<LinkItem*> selectedLinks() const;
    /// The nearest within `reach`.
    std::optional<PinRef> pinAt(QPointF point, double reach) const;
    /// Whether the link is written in this class, on its own, with two ends.
    bool canReroute(const LinkItem& link) const;
    QString emptyHint() const override;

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
    void helpEvent(QGraphicsSceneHelpEvent* event) override;
    void dragEnterEvent(QGraphicsSceneDragDropEvent* event) override;
    void dragMoveEvent(QGraphicsSceneDragDropEvent* event) override;
    void dropEvent(QGraphicsSceneDragDropEvent* event) override;

private:
    void addParts();
    void addBackdrop();
    void addLinks();
    void placeParts();
    void routeLinks();
    void hover(std::optional<PinRef> pin);

    SymbolCache& symbols_;
    std::vector<PartItem*> parts_;
    std::vector<LinkItem*> links_;
    BackdropItem* backdrop_ = nullptr;
    /// Where parts with no place of their own were put, so that an edit does not shuffle them.
    std::unordered_map<Name, QPointF> laidOut_;
    std::unique_ptr<LinkGesture> gesture_;
    std::optional<PinRef> hovered_;
};

} // namespace weir::gui
