#include "gui/chart/chart_scene.h"

#include "core/model/members.h"
#include "core/notation/jgrafchart/xml_notation.h"
#include "gui/canvas/canvas_view.h"
#include "gui/canvas/grid.h"
#include "gui/chart/chart_clipboard.h"
#include "gui/chart/chart_edits.h"
#include "gui/chart/chart_gestures.h"
#include "gui/chart/chart_properties.h"
#include "gui/chart/chart_readings.h"
#include "gui/chart/debugging.h"
#include "gui/chart/level_drawing.h"
#include "gui/chart/palette.h"
#include "gui/chart/phrase_editor.h"
#include "gui/chart/step_item.h"
#include "gui/chart/subchart_items.h"
#include "gui/chart/transition_item.h"
#include "gui/chart/typing.h"
#include "gui/chart/variable_item.h"
#include "gui/run/run_control.h"
#include "gui/session/session.h"

#include <QGraphicsSceneMouseEvent>

namespace weir::gui {
namespace {

constexpr std::size_t mostExpandedSteps = 30;

} // namespace

ChartScene::ChartScene(Session& session) : DiagramScene(session) {}

ChartScene::~ChartScene() {
    if (editor_) {
        editor_->abandon();
    }
}

void ChartScene::operate(RunControl& run) {
    watch(run);
    if (std::exchange(run_, &run) == nullptr) {
        const auto refresh = [this] { showReadings(run_->readingsFor(subject().location)); };
        connect(&run, &RunControl::stateChanged, this, refresh);
        refresh();
    }
}

RunControl* ChartScene::activeRun() const {
    return run_ != nullptr && run_->isUnderWay() && run_->model() == subject().location.top() ? run_ : nullptr;
}

bool ChartScene::isFromJGrafchart() const {
    return notation::jgrafchart::XmlNotation().recognises(subject().entry->document->source->text());
}

QString ChartScene::whyLocked() const {
    const std::vector<const model::ClassEntry*> lineage = model::lineageOf(*subject().snapshot, *subject().entry);
    const bool inheritsSteps = std::any_of(lineage.begin() + 1, lineage.end(), [](const model::ClassEntry* base) {
        return base->definition->chart && !base->definition->chart->contents.steps.empty();
    });
    return !subject().isEditable ? tr("This chart belongs to a library, and is read-only")
           : isFromJGrafchart()  ? tr("Save this chart as a .weir file to edit it")
           : inheritsSteps       ? tr("These steps are inherited, and can be changed only where they are defined")
                                 : QString();
}

bool ChartScene::apply(std::span<const model::Edit> edits, const std::string& label) {
    if (const QString reason = whyLocked(); !reason.isEmpty()) {
        emit hinted(reason);
        return false;
    }
    // The edits point into the text as it is now, and the diagram is drawn afresh before they are done with.
    const Subject before = subject();
    return session().apply(*before.entry, edits, label);
}

ChartItem* ChartScene::chartItemAt(QPointF point) const {
    return static_cast<ChartItem*>(nodeAt(point));
}

ChartItem* ChartScene::pick(Name name) {
    const NamePath path{name};
    select({&path, 1});
    NodeItem* node = findNode(path);
    if (node != nullptr && canvas() != nullptr) {
        canvas()->ensureVisible(node, 40, 40);
    }
    return static_cast<ChartItem*>(node);
}

void ChartScene::arm(const PaletteEntry* entry) {
    if (std::exchange(armed_, entry) == entry) {
        return;
    }
    emit hinted(entry != nullptr ? tr("Click where it is to go, or press Esc") : QString());
    if (canvas() != nullptr) {
        canvas()->viewport()->setCursor(entry != nullptr ? Qt::CrossCursor : Qt::ArrowCursor);
    }
    if (entry == nullptr) {
        emit disarmed();
    }
}

void ChartScene::open(PhraseEditor* editor, QPointF at) {
    if (editor_) {
        editor_->abandon();
    }
    editor_ = editor;
    editor->showAt(*canvas(), canvas()->mapFromScene(at));
}

bool ChartScene::finishTyping() {
    return !editor_ || editor_->finish(false);
}

QString ChartScene::emptyHint() const {
    if (!nodes().empty()) {
        return {};
    }
    return whyLocked().isEmpty() ? tr("Press Insert to type a sequence, step after step.\nOr choose an element above, "
                                      "and click where it is to go.")
                                 : tr("This chart has no steps.");
}

bool ChartScene::copySelection() {
    return gui::copySelection(*this);
}

void ChartScene::paste(QPointF at) {
    gui::paste(*this, at);
}

void ChartScene::removeSelection() {
    gui::removeSelection(*this);
}

void ChartScene::renameSelection() {
    if (const std::vector<ChartItem*> selection = selectedOwn<ChartItem>(); !selection.empty()) {
        typeName(*this, *selection.front());
    }
}

void ChartScene::layOutAgain() {
    gui::layOutAgain(*this);
}

std::optional<Properties> ChartScene::properties() const {
    return chartProperties(*this);
}

void ChartScene::populate() {
    if (const auto& text = subject().entry->document->source; std::exchange(drawnText_, text) != text && editor_) {
        editor_->abandon();
    }
    const QRectF main = addLevel(*subject().chart, {}, std::nullopt);
    double left = main.right();
    std::size_t expanded = 0;
    for (const model::Step& step : subject().chart->steps) {
        expanded += step.contents.steps.size();
        if (!step.contents.steps.empty() && expanded <= mostExpandedSteps) {
            const QPointF corner(left + 4 * gridStep, main.top() + 2 * gridStep);
            auto* frame = new ExpansionItem(step.name, addLevel(step.contents, {step.name}, corner));
            addItem(frame);
            left = frame->boundingRect().right();
        }
    }
}

QRectF ChartScene::addLevel(const model::ChartContents& contents, const NamePath& path, std::optional<QPointF> corner) {
    std::vector<const model::Component*> variables;
    std::unordered_set<Name> inherited;
    if (path.empty() && subject().container.empty()) {
        for (const model::Member& member : model::componentsOf(*subject().snapshot, *subject().entry)) {
            // An input or output that JGrafchart drew on an inner level is shown there.
            if (member.role < model::Role::Terminal && member.component->name.text().find('.') == std::string::npos) {
                variables.push_back(member.component);
            }
            if (member.supplier != subject().entry) {
                inherited.insert(member.component->name);
            }
        }
    }
    std::ranges::transform(contents.variables, std::back_inserter(variables), [](const auto& each) { return &each; });
    const LevelDrawing drawing(contents, variables, path);
    const QRectF area = drawing.area();
    const QPointF shift = corner ? snapped(*corner - area.topLeft()) : QPointF();
    for (NodeItem* node : drawing.nodes) {
        node->setPos(node->pos() + shift);
        node->setMovable(subject().isEditable && !corner && !inherited.contains(node->path().back()));
        add(node);
    }
    for (WireItem* wire : drawing.wires) {
        wire->setRoute(wire->route().translated(shift));
        add(wire);
    }
    return area.translated(shift);
}

std::vector<model::Edit> ChartScene::editsFor(std::span<const Move> moves) const {
    std::vector<model::Edit> edits;
    edits.reserve(moves.size());
    for (const auto& [node, shift] : moves) {
        edits.push_back(placing(*this, static_cast<const ChartItem&>(*node),
                                model::Point{node->x() + shift.x(), node->y() + shift.y()}));
    }
    return edits;
}

void ChartScene::showOnRest(const Readings& readings) {
    if (watched_ == nullptr) {
        return;
    }
    // The items of one level stand together.
    std::optional<NamePath> level;
    ChartReadings ofLevel;
    for (NodeItem* node : nodes()) {
        if (const std::span inner(node->path().begin(), node->path().end() - 1);
            !level || !std::ranges::equal(*level, inner)) {
            level.emplace(inner.begin(), inner.end());
            ofLevel = readings.isLive()
                          ? ChartReadings(*watched_, activeRun() != nullptr ? &run_->switchboard() : nullptr, subject(),
                                          *level)
                          : ChartReadings();
        }
        static_cast<ChartItem*>(node)->showRun(ofLevel);
    }
    if (run_ != nullptr) {
        showBreakpoints(*this, run_->breakpoints());
    }
}

bool ChartScene::cancelGesture() {
    hover(std::nullopt);
    const bool hadOne = std::exchange(gesture_, nullptr) != nullptr;
    return DiagramScene::cancelGesture() || hadOne;
}

void ChartScene::hover(std::optional<QPointF> outlet) {
    const std::optional<QPointF> before = std::exchange(hovered_, outlet);
    if (before == outlet) {
        return;
    }
    for (const std::optional<QPointF>& point : {before, outlet}) {
        update(centredBox({16, 16}).translated(point.value_or(QPointF())));
    }
    if (canvas() != nullptr) {
        canvas()->viewport()->setCursor(outlet ? Qt::CrossCursor : Qt::ArrowCursor);
    }
}

void ChartScene::paintOverlay(QPainter& painter) const {
    if (hovered_) {
        const Theme& theme = Theme::of(palette());
        painter.setPen(QPen(theme.accent, chartLineWidth));
        painter.setBrush(theme.tint(theme.accent, 0.3));
        painter.drawEllipse(*hovered_, 4.5, 4.5);
    }
}

void ChartScene::mousePressEvent(QGraphicsSceneMouseEvent* event) {
    cancelGesture();
    event->accept();
    const PaletteEntry* entry = armed_;
    arm(nullptr);
    const bool isLeft = event->button() == Qt::LeftButton;
    if (isLeft && entry != nullptr) {
        place(*this, *entry, snapped(event->scenePos()));
        return;
    }
    gesture_ = isLeft ? startGesture(*this, event->scenePos()) : nullptr;
    if (!gesture_) {
        DiagramScene::mousePressEvent(event);
    }
}

void ChartScene::mouseMoveEvent(QGraphicsSceneMouseEvent* event) {
    if (gesture_) {
        gesture_->moveTo(event->scenePos());
        return;
    }
    hover(!event->buttons() && armed_ == nullptr && subject().isEditable ? outletNear(*this, event->scenePos())
                                                                         : std::nullopt);
    DiagramScene::mouseMoveEvent(event);
}

void ChartScene::mouseReleaseEvent(QGraphicsSceneMouseEvent* event) {
    const std::function<void()> outcome = gesture_ ? gesture_->finish() : nullptr;
    gesture_.reset();
    DiagramScene::mouseReleaseEvent(event);
    if (outcome) {
        outcome();
    }
}

void ChartScene::mouseDoubleClickEvent(QGraphicsSceneMouseEvent* event) {
    event->accept();
    const ChartItem* item = chartItemAt(event->scenePos());
    if (item == nullptr || event->button() != Qt::LeftButton) {
        return;
    }
    const auto* variable = dynamic_cast<const VariableItem*>(item);
    const auto* step = dynamic_cast<const StepItem*>(item);
    const std::optional<StepItem::Row> row =
        step != nullptr ? step->rowAt(event->scenePos() - step->pos()) : std::nullopt;
    if (variable != nullptr && variable->isInput() && activeRun() != nullptr) {
        // The second of two quick presses on a control is a press like the first.
        gesture_ = startGesture(*this, event->scenePos());
        if (!gesture_) {
            forceInput(*this, *variable);
        }
    } else if (item->opens() && !row) {
        emit enterRequested(NamePath(item->path()));
    } else if (item->isInset()) {
        emit enterRequested({item->path().front()});
    } else {
        typeInto(*this, *item, row.value_or(StepItem::Row::Action));
    }
}

void ChartScene::keyPressEvent(QKeyEvent* event) {
    const std::vector<ChartItem*> selection = selectedOwn<ChartItem>();
    const bool isReturn = event->key() == Qt::Key_Return || event->key() == Qt::Key_Enter;
    if (event->key() == Qt::Key_Escape && armed_ != nullptr) {
        arm(nullptr);
    } else if (isReturn && selection.size() == 1 && !selection.front()->opens()) {
        typeInto(*this, *selection.front());
    } else {
        DiagramScene::keyPressEvent(event);
    }
}

} // namespace weir::gui
