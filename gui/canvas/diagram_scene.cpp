#include "gui/canvas/diagram_scene.h"

#include "gui/canvas/canvas_view.h"
#include "gui/canvas/grid.h"
#include "gui/properties/fields.h"
#include "gui/session/session.h"

#include <QApplication>
#include <QGraphicsSceneMouseEvent>
#include <QKeyEvent>
#include <QScopedValueRollback>

#include <array>
#include <unordered_set>

namespace weir::gui {
namespace {

/// `r[2].p` as `r.p.`, so that one path begins with another exactly if it lies within it.
std::string withoutSubscripts(std::string_view path) {
    std::string plain;
    int depth = 0;
    for (const char letter : path) {
        depth += letter == '[' ? 1 : 0;
        if (depth == 0 && letter != '\'') {
            plain += letter;
        }
        depth -= letter == ']' ? 1 : 0;
    }
    return plain.empty() ? plain : plain + '.';
}

bool holds(SourceRange range, const Place& place) {
    if (range.file == nullptr || range.file->path() != place.path) {
        return false;
    }
    const auto at = [&](std::uint32_t offset) {
        const LineColumn position = range.file->position(offset);
        return std::pair(position.line, position.column);
    };
    return at(range.begin) <= std::pair(place.line, place.column) &&
           std::pair(place.line, place.column) < at(range.end);
}

/// Either key adds to a selection.
QGraphicsSceneMouseEvent* shiftAsControl(QGraphicsSceneMouseEvent* event) {
    if (event->modifiers().testFlag(Qt::ShiftModifier)) {
        event->setModifiers(Qt::ControlModifier);
    }
    return event;
}

} // namespace

/// Nodes that follow the pointer, with their wires. The model changes only when they are let go.
class DiagramScene::Drag {
public:
    Drag(DiagramScene& scene, std::vector<NodeItem*> nodes, const NodeItem& held)
        : nodes_(std::move(nodes)), held_(held), router_(scene.routerWithout(nodes_)), guides_(scene.addPath({})) {
        const Theme& theme = Theme::of(scene.palette());
        guides_->setPen(QPen(theme.tint(theme.accent, 0.6), 0, Qt::DashLine));
        guides_->setZValue(-1.5);
        const std::unordered_set<const NodeItem*> moving(nodes_.begin(), nodes_.end());
        for (const NodeItem* node : scene.nodes()) {
            if (!moving.contains(node)) {
                resting_ << node->pos();
            }
        }
        for (WireItem* wire : scene.wires()) {
            const auto ends = moving.count(wire->from().node) + moving.count(wire->to().node);
            if (ends > 0) {
                wires_.push_back({wire, wire->route(), ends == 2});
            }
        }
    }

    void shiftTo(QPointF shift) {
        if (shift == shift_) {
            return;
        }
        std::vector<QRectF> bodies;
        for (NodeItem* node : nodes_) {
            node->setPos(node->pos() + shift - shift_);
            bodies.push_back(node->body().translated(node->pos()));
        }
        shift_ = shift;
        showGuides();
        for (const auto& [item, route, isCarried] : wires_) {
            item->setRoute(isCarried || shift.isNull() ? route.translated(shift) : router_.route(item->wire(), bodies));
        }
    }

    /// Puts everything back, and says how far it had come.
    std::vector<Move> finish() {
        std::vector<Move> moves;
        moves.reserve(nodes_.size());
        for (const NodeItem* node : nodes_) {
            moves.push_back({node, shift_});
        }
        shiftTo({});
        return moves;
    }

private:
    struct Attached {
        WireItem* item;
        QPolygonF route;
        bool isCarried;
    };

    /// A line from the held node to the nearest that is level with it, and to the nearest straight above or below.
    void showGuides() {
        std::array<std::optional<QPointF>, 2> nearest;
        for (const QPointF& other : resting_) {
            const QPointF gap = other - held_.pos();
            std::optional<QPointF>& best = nearest[gap.x() == 0 ? 0 : 1];
            if ((gap.x() == 0 || gap.y() == 0) && (!best || gap.manhattanLength() < best->manhattanLength())) {
                best = gap;
            }
        }
        QPainterPath lines;
        for (const std::optional<QPointF>& gap : nearest) {
            lines.moveTo(held_.pos());
            lines.lineTo(held_.pos() + gap.value_or(QPointF()));
        }
        guides_->setPath(lines);
    }

    std::vector<NodeItem*> nodes_;
    const NodeItem& held_;
    QPolygonF resting_;
    Router router_;
    std::unique_ptr<QGraphicsPathItem> guides_;
    std::vector<Attached> wires_;
    QPointF shift_;
};

DiagramScene::DiagramScene(Session& session) : session_(session) {
    // Scenes are replaced more often than they are searched, so an index would cost more than it saves.
    setItemIndexMethod(NoIndex);
    connect(this, &QGraphicsScene::selectionChanged, this, [this] {
        if (!isSelecting_) {
            emit selected();
        }
    });
}

DiagramScene::~DiagramScene() {
    disconnect(this, &QGraphicsScene::selectionChanged, this, nullptr);
    drag_.reset();
    clear();
}

void DiagramScene::draw(const Subject& subject) {
    cancelGesture();
    std::vector<NamePath> selection;
    for (const NodeItem* node : selectedNodes()) {
        selection.push_back(node->path());
    }
    {
        const QScopedValueRollback quiet(isSelecting_, true);
        nodes_.clear();
        wires_.clear();
        clear();
        subject_ = subject;
        populate();
    }
    select(selection);
}

void DiagramScene::showReadings(const Readings& readings) {
    const Readings own = readings.within(subject_.instance);
    for (NodeItem* node : nodes_) {
        node->showReadings(own);
    }
    showOnRest(own);
}

void DiagramScene::showProblems(std::span<const Diagnostic> problems) {
    const std::string instance = withoutSubscripts(subject_.instance);
    std::vector<std::vector<std::string>> culprits;
    for (const Diagnostic& problem : problems) {
        std::transform(problem.components.begin(), problem.components.end(),
                       std::back_inserter(culprits.emplace_back()), withoutSubscripts);
    }
    for (NodeItem* node : nodes_) {
        const std::string path = problems.empty() ? std::string() : instance + dotted(node->path()) + '.';
        std::vector<const Diagnostic*> own;
        for (std::size_t index = 0; index < problems.size(); ++index) {
            if (holds(node->range(), problems[index].place) ||
                std::any_of(culprits[index].begin(), culprits[index].end(),
                            [&](const std::string& culprit) { return culprit.starts_with(path); })) {
                own.push_back(&problems[index]);
            }
        }
        node->setProblems(own);
    }
}

NodeItem* DiagramScene::findNode(const NamePath& path) const {
    const auto found =
        std::find_if(nodes_.begin(), nodes_.end(), [&](const NodeItem* node) { return node->path() == path; });
    return found == nodes_.end() ? nullptr : *found;
}

std::vector<NodeItem*> DiagramScene::selectedNodes() const {
    std::vector<NodeItem*> selection;
    std::copy_if(nodes_.begin(), nodes_.end(), std::back_inserter(selection),
                 [](const NodeItem* node) { return node->isSelected(); });
    return selection;
}

void DiagramScene::select(std::span<const NamePath> paths) {
    std::unordered_set<std::string> wanted;
    for (const NamePath& path : paths) {
        wanted.insert(dotted(path));
    }
    {
        const QScopedValueRollback quiet(isSelecting_, true);
        clearSelection();
        for (NodeItem* node : nodes_) {
            node->setSelected(!wanted.empty() && wanted.contains(dotted(node->path())));
        }
    }
    emit selected();
}

void DiagramScene::selectAll() {
    QPainterPath everything;
    everything.addRect(itemsBoundingRect());
    setSelectionArea(everything);
}

double DiagramScene::step() const {
    return gridStep;
}

QPointF DiagramScene::snap(QPointF shift) const {
    return QPointF(std::round(shift.x() / step()), std::round(shift.y() / step())) * step();
}

void DiagramScene::move(std::vector<Move> moves, const std::string& label) {
    std::erase_if(moves, [](const Move& move) { return move.shift.isNull(); });
    if (moves.empty()) {
        return;
    }
    if (subject_.isEditable && std::erase_if(moves, [](const Move& move) { return !move.node->isMovable(); }) > 0 &&
        moves.empty()) {
        emit hinted(tr("This is defined elsewhere, and can be moved only there"));
        return;
    }
    const std::string several = "Move " + std::to_string(moves.size()) + " parts";
    session_.apply(*subject_.entry, editsFor(moves), !label.empty() || moves.size() == 1 ? label : several);
}

std::optional<Properties> DiagramScene::properties() const {
    return std::nullopt;
}

CanvasView* DiagramScene::canvas() const {
    return qobject_cast<CanvasView*>(views().value(0));
}

void DiagramScene::add(NodeItem* node) {
    addItem(nodes_.emplace_back(node));
}

void DiagramScene::add(WireItem* wire) {
    addItem(wires_.emplace_back(wire));
}

Router DiagramScene::routerWithout(const std::vector<NodeItem*>& moving) const {
    const std::unordered_set<const NodeItem*> left(moving.begin(), moving.end());
    Router router;
    for (const NodeItem* node : nodes_) {
        for (const QRectF& obstacle : left.contains(node) ? std::vector<QRectF>() : node->obstacles()) {
            router.addObstacle(obstacle.translated(node->pos()));
        }
    }
    for (const WireItem* wire : wires_) {
        if (!left.contains(wire->from().node) && !left.contains(wire->to().node)) {
            router.addRoute(wire->route(), wire->wire().net);
        }
    }
    return router;
}

NodeItem* DiagramScene::nodeAt(QPointF point) const {
    for (QGraphicsItem* item : items(point)) {
        if (auto* node = dynamic_cast<NodeItem*>(item)) {
            return node;
        }
    }
    return nullptr;
}

bool DiagramScene::cancelGesture() {
    pressed_ = nullptr;
    const std::unique_ptr<Drag> drag = std::move(drag_);
    if (drag) {
        drag->finish();
    }
    return drag != nullptr;
}

void DiagramScene::mousePressEvent(QGraphicsSceneMouseEvent* event) {
    if (event->button() != Qt::LeftButton) {
        // A menu acts on what is under the pointer, or on the whole selection if that is part of it.
        if (QGraphicsItem* item = itemAt(event->scenePos(), {}); item == nullptr || !item->isSelected()) {
            clearSelection();
            if (item != nullptr) {
                item->setSelected(true);
            }
        }
        event->accept();
        return;
    }
    QGraphicsScene::mousePressEvent(shiftAsControl(event));
    pressed_ = nodeAt(event->scenePos());
}

void DiagramScene::mouseMoveEvent(QGraphicsSceneMouseEvent* event) {
    const int distance = (event->screenPos() - event->buttonDownScreenPos(Qt::LeftButton)).manhattanLength();
    if (pressed_ != nullptr && !drag_ && distance >= QApplication::startDragDistance() / 2) {
        if (!pressed_->isMovable()) {
            move({{std::exchange(pressed_, nullptr), {gridStep, 0}}});
            return;
        }
        pressed_->setSelected(true);
        std::vector<NodeItem*> moving = selectedNodes();
        std::erase_if(moving, [](const NodeItem* node) { return !node->isMovable(); });
        drag_ = std::make_unique<Drag>(*this, std::move(moving), *pressed_);
    }
    if (drag_) {
        drag_->shiftTo(snap(event->scenePos() - event->buttonDownScenePos(Qt::LeftButton)));
    } else {
        QGraphicsScene::mouseMoveEvent(event);
    }
}

void DiagramScene::mouseReleaseEvent(QGraphicsSceneMouseEvent* event) {
    QGraphicsScene::mouseReleaseEvent(shiftAsControl(event));
    pressed_ = nullptr;
    if (drag_) {
        std::vector<Move> moves = drag_->finish();
        drag_.reset();
        move(std::move(moves));
    }
}

void DiagramScene::mouseDoubleClickEvent(QGraphicsSceneMouseEvent* event) {
    if (const NodeItem* node = nodeAt(event->scenePos()); node != nullptr && node->opens()) {
        emit enterRequested(NamePath(node->path()));
    }
    event->accept();
}

void DiagramScene::keyPressEvent(QKeyEvent* event) {
    const int key = event->key();
    const std::vector<NodeItem*> selection = selectedNodes();
    const QPointF direction(key == Qt::Key_Right  ? 1
                            : key == Qt::Key_Left ? -1
                                                  : 0,
                            key == Qt::Key_Down ? 1
                            : key == Qt::Key_Up ? -1
                                                : 0);
    event->accept();
    if (key == Qt::Key_Escape) {
        if (!cancelGesture()) {
            clearSelection();
        }
    } else if (!direction.isNull() && !selection.empty()) {
        std::vector<Move> moves;
        moves.reserve(selection.size());
        for (const NodeItem* node : selection) {
            moves.push_back({node, direction * step() * (event->modifiers().testFlag(Qt::ShiftModifier) ? 5 : 1)});
        }
        move(std::move(moves));
    } else if ((key == Qt::Key_Return || key == Qt::Key_Enter) && selection.size() == 1 && selection.front()->opens()) {
        emit enterRequested(NamePath(selection.front()->path()));
    } else {
        event->ignore();
    }
}

} // namespace weir::gui
