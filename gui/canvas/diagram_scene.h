// The canvas beneath flowsheets and charts: selecting, dragging and nudging nodes, live values and badges.
// A scene holds no state of the model. It turns gestures into edits, and is drawn afresh when the store changes.
#pragma once

#include "gui/canvas/items.h"
#include "gui/run/recording.h"
#include "gui/session/location.h"

#include <QGraphicsScene>

namespace weir::gui {

class CanvasView;
class Session;
struct Properties;

class DiagramScene : public QGraphicsScene {
    Q_OBJECT

public:
    struct Move {
        const NodeItem* node;
        QPointF shift;
    };

    explicit DiagramScene(Session& session);
    ~DiagramScene() override;

    /// What was selected stays so.
    void draw(const Subject& subject);
    const Subject& subject() const { return subject_; }
    Session& session() const { return session_; }
    /// As the root of the subject sees them.
    void showReadings(const Readings& readings);
    /// The components of these problems are named from the root of the subject.
    void showProblems(std::span<const Diagnostic> problems);
    /// What to tell the user while there is nothing to draw.
    virtual QString emptyHint() const = 0;

    const std::vector<NodeItem*>& nodes() const { return nodes_; }
    const std::vector<WireItem*>& wires() const { return wires_; }
    NodeItem* findNode(const NamePath& path) const;
    /// In the order of the model.
    std::vector<NodeItem*> selectedNodes() const;
    void select(std::span<const NamePath> paths);
    void selectAll();

    /// A router that knows the diagram, but for `moving` and their wires.
    Router routerWithout(const std::vector<NodeItem*>& moving) const;

    /// The distance of which every move is a multiple.
    virtual double step() const;
    QPointF snap(QPointF shift) const;
    /// Paints what belongs on the screen and in no picture, over the items.
    virtual void paintOverlay(QPainter& /*painter*/) const {}

    /// One step of the history. Nodes that cannot be moved are left.
    void move(std::vector<Move> moves, const std::string& label = {});

    // What the Edit menu asks of any diagram. Each is one step of the history, and a refusal is shown on the canvas.

    /// Whether there was something, and all of it could be copied.
    virtual bool copySelection() { return false; }
    /// With its middle at `at`. What is pasted is selected.
    virtual void paste(QPointF /*at*/) {}
    virtual void removeSelection() {}
    /// Lets the user type over the name or the text of the one selected item.
    virtual void renameSelection() {}
    virtual void layOutAgain() {}

    /// What the properties pane shows for the selection. Nothing for those of the class.
    virtual std::optional<Properties> properties() const;
    /// The view that shows it; null if there is none.
    CanvasView* canvas() const;

signals:
    void enterRequested(const weir::NamePath& path);
    /// Like `selectionChanged`, but not sent for each item while the scene is drawn afresh.
    void selected();
    /// A short word on a gesture, for where the user is looking. Empty takes it away.
    void hinted(const QString& text);

protected:
    void add(NodeItem* node);
    void add(WireItem* wire);
    NodeItem* nodeAt(QPointF point) const;

    /// Adds the items of `subject()`, with their routes.
    virtual void populate() = 0;
    virtual std::vector<model::Edit> editsFor(std::span<const Move> moves) const = 0;
    /// Shows readings on the items that are no nodes.
    virtual void showOnRest(const Readings& /*readings*/) {}
    /// Abandons the gesture in hand, and returns whether there was one.
    virtual bool cancelGesture();

    void mousePressEvent(QGraphicsSceneMouseEvent* event) override;
    void mouseMoveEvent(QGraphicsSceneMouseEvent* event) override;
    void mouseReleaseEvent(QGraphicsSceneMouseEvent* event) override;
    void mouseDoubleClickEvent(QGraphicsSceneMouseEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;

private:
    class Drag;

    Session& session_;
    Subject subject_;
    std::vector<NodeItem*> nodes_;
    std::vector<WireItem*> wires_;
    NodeItem* pressed_ = nullptr;
    std::unique_ptr<Drag> drag_;
    bool isSelecting_ = false;
};

} // namespace weir::gui
