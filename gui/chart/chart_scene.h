// The diagram of a chart, a macro step, a procedure or a workspace. Small macro steps are expanded beside it, so that
// every token can be seen at once.
#pragma once

#include "core/model/chart_change.h"
#include "gui/canvas/diagram_scene.h"
#include "gui/chart/chart_item.h"

#include <QPointer>

namespace weir::gui {

class ChartGesture;
class PhraseEditor;
class RunControl;
struct PaletteEntry;

class ChartScene : public DiagramScene {
    Q_OBJECT

public:
    explicit ChartScene(Session& session);
    ~ChartScene() override;

    /// Shows the tokens and values of this run, whenever it is given readings.
    void watch(const RunControl& run) { watched_ = &run; }
    /// Watches it, and lets the user work its inputs.
    void operate(RunControl& run);
    /// Null unless a run of this chart is under way.
    RunControl* activeRun() const;

    bool isFromJGrafchart() const;
    /// Why its elements cannot be changed here. Empty if they can.
    QString whyLocked() const;
    /// One step of the history. A refusal is shown on the canvas.
    bool apply(std::span<const model::Edit> edits, const std::string& label);
    template <typename Change>
    model::Edit editOf(Change change) const {
        return model::chartEdit(subject().entry->path(), subject().container, std::move(change));
    }

    /// The selected items of this type, without those of expansions.
    template <typename Item>
    std::vector<Item*> selectedOwn() const {
        std::vector<Item*> found;
        for (NodeItem* node : selectedNodes()) {
            if (auto* item = dynamic_cast<Item*>(node); item != nullptr && !item->isInset()) {
                found.push_back(item);
            }
        }
        return found;
    }
    /// The innermost at this place, or null.
    ChartItem* chartItemAt(QPointF point) const;
    /// Selects it alone, and brings it into view. Null if there is none.
    ChartItem* pick(Name name);

    /// The next click places this. Null puts it back.
    void arm(const PaletteEntry* entry);
    /// Takes the place of any other editor.
    void open(PhraseEditor* editor, QPointF at);
    /// Accepts what is being typed, if anything is. False if that cannot be accepted yet.
    bool finishTyping();

    QString emptyHint() const override;
    void paintOverlay(QPainter& painter) const override;
    bool copySelection() override;
    void paste(QPointF at) override;
    void removeSelection() override;
    void renameSelection() override;
    void layOutAgain() override;
    std::optional<Properties> properties() const override;

signals:
    void disarmed();

protected:
    void populate() override;
    std::vector<model::Edit> editsFor(std::span<const Move> moves) const override;
    void showOnRest(const Readings& readings) override;
    bool cancelGesture() override;

    void mousePressEvent(QGraphicsSceneMouseEvent* event) override;
    void mouseMoveEvent(QGraphicsSceneMouseEvent* event) override;
    void mouseReleaseEvent(QGraphicsSceneMouseEvent* event) override;
    void mouseDoubleClickEvent(QGraphicsSceneMouseEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;

private:
    /// Returns the area that it takes. With a `corner` it is shifted to begin there, and cannot be edited.
    QRectF addLevel(const model::ChartContents& contents, const NamePath& path, std::optional<QPointF> corner);
    void hover(std::optional<QPointF> outlet);

    const RunControl* watched_ = nullptr;
    RunControl* run_ = nullptr;
    std::unique_ptr<ChartGesture> gesture_;
    const PaletteEntry* armed_ = nullptr;
    std::optional<QPointF> hovered_;
    QPointer<PhraseEditor> editor_;
    std::shared_ptr<const SourceFile> drawnText_;
};

} // namespace weir::gui
