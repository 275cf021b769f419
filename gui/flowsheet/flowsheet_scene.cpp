#include "gui/flowsheet/flowsheet_scene.h"

#include "core/graph/disjoint_sets.h"
#include "core/study/model_choice.h"
#include "gui/canvas/canvas_view.h"
#include "gui/canvas/geometry.h"
#include "gui/canvas/grid.h"
#include "gui/flowsheet/clipboard.h"
#include "gui/flowsheet/flowsheet_edits.h"
#include "gui/flowsheet/link_edits.h"
#include "gui/flowsheet/link_gestures.h"
#include "gui/flowsheet/note_item.h"
#include "gui/flowsheet/part_layout.h"
#include "gui/flowsheet/resizing.h"
#include "gui/properties/fields.h"
#include "gui/session/class_drag.h"
#include "gui/session/session.h"
#include "gui/session/subject_members.h"
#include "gui/style/wording.h"
#include "gui/symbol/modelica_artwork.h"
#include "gui/symbol/symbol_cache.h"

#include <QGraphicsSceneEvent>
#include <QScopeGuard>
#include <QToolTip>

#include <ranges>

namespace weir::gui {
namespace {

constexpr double pinReach = 8;
constexpr double backdropScale = 2;

template <typename Item>
std::vector<Item*> selectedAmong(const std::vector<Item*>& items) {
    std::vector<Item*> selection;
    std::ranges::copy_if(items, std::back_inserter(selection), &QGraphicsItem::isSelected);
    return selection;
}

} // namespace

FlowsheetScene::FlowsheetScene(Session& session, SymbolCache& symbols) : DiagramScene(session), symbols_(symbols) {}

FlowsheetScene::~FlowsheetScene() = default;

void FlowsheetScene::populate() {
    parts_.clear();
    links_.clear();
    notes_.clear();
    border_ = nullptr;
    backdrop_ = nullptr;
    addParts();
    addNotes();
    addBackdrop();
    addLinks();
    if (!showsOwnSymbol_) {
        placeParts(parts_, links_, laidOut_);
        addItem(border_ = borderOf(subject(), parts_).release());
        placeOnBorder(parts_, *border_);
    }
    routeLinks(nodes(), links_, routes_);
    placeNames();
}

void FlowsheetScene::addParts() {
    for (const model::Member& member : membersOf(subject())) {
        const bool isAnnotated = member.component->annotation.find("Placement") != nullptr;
        if (member.role == model::Role::Module || isLinkable(member) || (isAnnotated && member.type != nullptr)) {
            add(parts_.emplace_back(new PartItem(subject(), member, symbols_.symbolOf(subject().snapshot, member))));
        }
    }
}

void FlowsheetScene::addNotes() {
    const std::vector<const model::ClassEntry*> lineage = model::lineageOf(*subject().snapshot, *subject().entry);
    for (const model::ClassEntry* entry : std::views::reverse(lineage)) {
        const model::Class& definition = *entry->definition;
        const bool isOwn = subject().isEditable && entry == subject().entry;
        for (std::size_t index = 0; index < definition.notes.size(); ++index) {
            if (isOwn || !definition.notes[index].isAnnotated) {
                add(notes_.emplace_back(new NoteItem(definition.notes[index], definition.name, index)));
                notes_.back()->setMovable(isOwn);
            }
        }
    }
}

/// Behind a class made of equations alone stands its own symbol, with its terminals around it.
void FlowsheetScene::addBackdrop() {
    const auto lineage = model::lineageOf(*subject().snapshot, *subject().entry);
    const ArtworkPtr drawing = modelicaArtwork(lineage, "Diagram", model::modelicaScale);
    const model::Class& definition = *subject().entry->definition;
    showsOwnSymbol_ =
        !drawing && !definition.border && (!parts_.empty() || !definition.icon.empty()) &&
        std::ranges::none_of(parts_, [](const PartItem* part) { return !part->isPort() || part->isPlaced(); });
    if (drawing) {
        addItem(backdrop_ = new BackdropItem(drawing, 1, subject()));
    }
    if (!showsOwnSymbol_) {
        return;
    }
    const SymbolPtr own = symbols_.symbolOf(subject().snapshot, *subject().entry);
    const QRectF frame = own->artwork->frame();
    addItem(backdrop_ = new BackdropItem(own->artwork, backdropScale, subject()));
    addItem(border_ = new BorderItem({frame.topLeft() * backdropScale, frame.size() * backdropScale}, false));
    QPointF spare = border_->area().bottomLeft() + QPointF(0, 8 * gridStep); // For those that are protected.
    for (PartItem* part : parts_) {
        const auto pin = std::ranges::find(own->pins, part->name(), &Pin::name);
        part->setPos(pin != own->pins.end()
                         ? pin->anchor.point * backdropScale + QPointF(pin->anchor.direction)* 2 * gridStep
                         : spare += QPointF(6 * gridStep, 0));
    }
}

void FlowsheetScene::addLinks() {
    // The pins of all parts are numbered in turn. Those that are linked, directly or not, are one net.
    std::unordered_map<Name, std::pair<PartItem*, std::size_t>> byName;
    std::size_t pinCount = 0;
    for (PartItem* part : parts_) {
        byName.try_emplace(part->name(), part, std::exchange(pinCount, pinCount + part->pins().size()));
    }
    const auto numberOf = [&](const PinRef& pin) { return byName[pin.part->name()].second + pin.pin; };
    const auto pinOf = [&](const model::ExpressionPtr& end) -> std::optional<PinRef> {
        const NamePath path = model::pathOf(*end);
        const auto found = path.empty() ? byName.end() : byName.find(path.front());
        PartItem* part = found != byName.end() ? found->second.first : nullptr;
        const auto pin = part != nullptr ? part->findPin(path.size() > 1 ? path[1] : Name()) : std::nullopt;
        return pin ? std::optional(PinRef{part, *pin}) : std::nullopt;
    };
    struct Branch {
        model::LinkMember member;
        std::size_t end;
        PinRef first;
        PinRef second;
    };
    std::vector<Branch> branches;
    DisjointSets nets;
    for (const model::LinkMember& member : model::linksOf(*subject().snapshot, *subject().entry)) {
        for (std::size_t end = 1; end < member.link->ends.size(); ++end) {
            const auto first = pinOf(member.link->ends.front());
            if (const auto second = pinOf(member.link->ends[end]); first && second && first != second) {
                branches.push_back({member, end, *first, *second});
                nets.join(numberOf(*first), numberOf(*second));
            }
        }
    }
    for (const auto& [member, end, first, second] : branches) {
        add(links_.emplace_back(
            new LinkItem(member, end, first, second, static_cast<int>(nets.find(numberOf(first))))));
    }
}

void FlowsheetScene::placeNames() {
    Clearance clearance;
    for (const NoteItem* note : notes_) {
        clearance.occupy(note->body().translated(note->pos()));
    }
    if (border_->isShown()) {
        clearance.occupy(QPolygonF(border_->area()));
    } else if (showsOwnSymbol_) {
        clearance.occupy(border_->area());
    }
    for (PartItem* part : showsPinNames_ ? parts_ : std::vector<PartItem*>()) {
        part->showPinNames(true);
    }
    placeLabels(parts_, links_, std::move(clearance));
}

void FlowsheetScene::showPinNames(bool areShown) {
    if (std::exchange(showsPinNames_, areShown) != areShown) {
        std::ranges::for_each(parts_, [](PartItem* part) { part->showPinNames(false); });
        placeNames();
    }
}

std::vector<PartItem*> FlowsheetScene::selectedParts() const {
    return selectedAmong(parts_);
}

std::vector<NoteItem*> FlowsheetScene::selectedNotes() const {
    return selectedAmong(notes_);
}

std::vector<LinkItem*> FlowsheetScene::selectedLinks() const {
    return selectedAmong(links_);
}

std::optional<PinRef> FlowsheetScene::pinAt(QPointF point, double reach) const {
    std::optional<PinRef> nearest;
    for (PartItem* part : parts_) {
        for (std::size_t pin = 0; pin < part->pins().size(); ++pin) {
            const double distance = QLineF(point - part->pos(), part->anchorOf(pin).point).length();
            if (distance < reach && part->hasPin(pin)) {
                reach = distance;
                nearest = {part, pin};
            }
        }
    }
    return nearest;
}

bool FlowsheetScene::canReroute(const LinkItem& link) const {
    return subject().isEditable && link.member.supplier == subject().entry && !link.member.isEnclosed;
}

QString FlowsheetScene::emptyHint() const {
    if (!nodes().empty() || backdrop_ != nullptr) {
        return {};
    }
    const model::Class& definition = *subject().entry->definition;
    if (subject().isEditable && definition.equations.empty() && study::isRunnable(definition)) {
        return tr("Drag components here from the library, or type a name.\nThen drag from one terminal to another to "
                  "link them.");
    }
    return tr("%1 has no parts to draw.\nIts text is under Source.").arg(toQt(definition.name));
}

double FlowsheetScene::step() const {
    return isModelica(*subject().entry) ? 2 * model::modelicaScale : gridStep;
}

void FlowsheetScene::paintOverlay(QPainter& painter) const {
    paintHandles(*this, painter);
}

bool FlowsheetScene::commit(const std::vector<model::Edit>& edits, const std::string& label) {
    const Subject before = subject();
    auto added = std::ranges::count_if(edits, [&](const model::Edit& edit) {
        return std::holds_alternative<model::edit::AddLink>(edit) && model::ownerOf(edit) == before.entry->path();
    });
    if (added == 0 || !before.isEditable || !isModelica(*before.entry)) {
        return session().apply(*before.entry, edits, label);
    }
    model::Store& store = session().store();
    const model::DocumentId document = store.idOf(*before.entry->document);
    store.beginGroup(document, label.empty() ? model::labelOf(edits.front()) : label);
    const auto endGroup = qScopeGuard([&] { store.endGroup(document); });
    if (!session().apply(*before.entry, edits)) {
        return false;
    }
    std::vector<model::Edit> lines;
    for (auto link = links_.rbegin(); link != links_.rend() && added-- > 0; ++link) {
        if ((*link)->member.supplier == subject().entry) {
            lines.push_back(routeAlong(**link, (*link)->route()).front());
        }
    }
    session().apply(*subject().entry, lines);
    return true;
}

bool FlowsheetScene::copySelection() {
    return gui::copySelection(*this);
}

void FlowsheetScene::paste(QPointF at) {
    gui::paste(*this, at);
}

void FlowsheetScene::removeSelection() {
    gui::removeSelection(*this);
}

void FlowsheetScene::renameSelection() {
    for (const NoteItem* note : selectedNotes()) {
        if (note->isMovable()) {
            rewriteNote(*this, *note);
        }
    }
    for (const LinkItem* link : selectedNodes().empty() ? selectedLinks() : std::vector<LinkItem*>()) {
        if (!refusesInherited(*this, link->member.supplier, tr("The link"))) {
            rewriteLink(*this, *link);
        }
    }
    for (const PartItem* part : selectedParts()) {
        if (!refusesInherited(*this, part->member().supplier, toQt(part->name()))) {
            canvas()->editInPlace(
                part->pos() + part->label().center(), toQt(part->name()),
                [this, name = part->name()](const QString& to) { renamePart(*this, name, toName(to)); });
        }
    }
}

void FlowsheetScene::layOutAgain() {
    gui::layOutAgain(*this);
}

std::optional<Properties> FlowsheetScene::properties() const {
    const std::vector<PartItem*> selection = selectedParts();
    return selection.size() == 1 ? std::optional(propertiesOf(subject(), selection.front()->name())) : std::nullopt;
}

std::vector<model::Edit> FlowsheetScene::editsFor(std::span<const Move> moves) const {
    const NamePath owner = subject().entry->path();
    std::vector<model::Edit> edits;
    std::unordered_map<const NodeItem*, QPointF> shifts;
    for (const auto& [node, shift] : moves) {
        shifts[node] = shift;
        if (const auto* note = dynamic_cast<const NoteItem*>(node)) {
            edits.emplace_back(model::edit::SetNote{owner, note->index(), note->note().text,
                                                    toModel(toQt(note->note().area).translated(shift))});
            continue;
        }
        const auto& part = static_cast<const PartItem&>(*node);
        model::Placement placement = part.placement();
        const QPointF to = toQt(placement.at.value_or(toModel(part.pos()))) + shift;
        // Among other parts, a terminal goes along with a border that lies around them.
        if (part.isOnBorder() && std::ranges::any_of(moves, [](const Move& each) { return each.node->opens(); })) {
            continue;
        }
        if (part.isPort() && (showsOwnSymbol_ || border_->attracts(to))) {
            const model::Placement onBorder = border_->nearestTo(to);
            placement = {
                {}, onBorder.side, onBorder.position, placement.rotation, placement.isFlipped, placement.extent};
        } else {
            placement.at = toModel(to);
        }
        edits.emplace_back(model::edit::PlaceComponent{owner, part.name(), placement});
    }
    // A route that the user fixed goes along when both its ends do.
    for (const LinkItem* link : moves.size() > 1 ? links_ : std::vector<LinkItem*>()) {
        const QPointF shift = shifts[link->first.part];
        if (canReroute(*link) && link->end == 1 && !shift.isNull() && shift == shifts[link->second.part] &&
            !link->givenRoute().isEmpty()) {
            edits.push_back(routeAlong(*link, link->route().translated(shift)).front());
        }
    }
    return edits;
}

void FlowsheetScene::showOnRest(const Readings& readings) {
    for (LinkItem* link : links_) {
        link->showReadings(readings);
    }
    if (backdrop_ != nullptr) {
        backdrop_->showReadings(readings);
    }
}

bool FlowsheetScene::cancelGesture() {
    hover(std::nullopt);
    const bool hadOne = std::exchange(gesture_, nullptr) != nullptr;
    if (border_ != nullptr) {
        border_->reveal(false);
    }
    return DiagramScene::cancelGesture() || hadOne;
}

void FlowsheetScene::hover(std::optional<QPointF> pointer) {
    const std::optional<Qt::CursorShape> onHandle = pointer ? handleCursorAt(*this, *pointer) : std::nullopt;
    const std::optional<PinRef> pin = pointer && !onHandle ? pinAt(*pointer, pinReach) : std::nullopt;
    if (pin != hovered_ && hovered_) {
        hovered_->part->lightPins({});
    }
    hovered_ = pin;
    if (pin) {
        pin->part->lightPins({pin->pin});
    }
    const Qt::CursorShape cursor = onHandle.value_or(pin ? Qt::CrossCursor : Qt::ArrowCursor);
    if (std::exchange(cursor_, cursor) != cursor && canvas() != nullptr) {
        canvas()->viewport()->setCursor(cursor);
    }
}

void FlowsheetScene::mousePressEvent(QGraphicsSceneMouseEvent* event) {
    cancelGesture();
    const bool begins = event->button() == Qt::LeftButton && subject().isEditable;
    gesture_ = begins ? startResizing(*this, event->scenePos()) : nullptr;
    // A terminal of the class is linked at its middle in Modelica, so once it is selected it moves instead.
    if (const auto pin = begins && !gesture_ ? pinAt(event->scenePos(), pinReach) : std::nullopt;
        pin && !(pin->part->isPort() && pin->part->isSelected() && (**pin).anchor.direction.isNull())) {
        select({});
        gesture_ = startLinking(*this, *pin);
    }
    if (gesture_) {
        event->accept();
        return;
    }
    DiagramScene::mousePressEvent(event);
    if (auto* link = dynamic_cast<LinkItem*>(itemAt(event->scenePos(), {}));
        begins && link != nullptr && canReroute(*link)) {
        gesture_ = startRerouting(*link, event->scenePos());
    }
}

void FlowsheetScene::mouseMoveEvent(QGraphicsSceneMouseEvent* event) {
    if (gesture_) {
        gesture_->moveTo(event->scenePos());
        return;
    }
    hover(!event->buttons() && subject().isEditable ? std::optional(event->scenePos()) : std::nullopt);
    const auto* held = dynamic_cast<PartItem*>(mouseGrabberItem());
    border_->reveal(held != nullptr && held->isPort() && held->isMovable());
    DiagramScene::mouseMoveEvent(event);
}

void FlowsheetScene::mouseReleaseEvent(QGraphicsSceneMouseEvent* event) {
    const Gesture::Outcome outcome = gesture_ ? gesture_->finish(event->modifiers()) : Gesture::Outcome();
    gesture_.reset();
    DiagramScene::mouseReleaseEvent(event);
    border_->reveal(false);
    commit(outcome.edits, outcome.label);
}

void FlowsheetScene::mouseDoubleClickEvent(QGraphicsSceneMouseEvent* event) {
    const QGraphicsItem* item = itemAt(event->scenePos(), {});
    const auto* node = dynamic_cast<const NodeItem*>(item);
    if (subject().isEditable && item != nullptr && item->isSelected() && selectedItems().size() == 1 &&
        (node == nullptr || !node->opens())) {
        renameSelection();
        event->accept();
    } else {
        DiagramScene::mouseDoubleClickEvent(event);
    }
}

void FlowsheetScene::helpEvent(QGraphicsSceneHelpEvent* event) {
    const auto pin = pinAt(event->scenePos(), pinReach);
    if (const auto* link = dynamic_cast<LinkItem*>(itemAt(event->scenePos(), {})); pin || link != nullptr) {
        QToolTip::showText(event->screenPos(), pin ? (**pin).tip : textOf(*link).toHtmlEscaped(), event->widget());
        event->accept();
    } else {
        DiagramScene::helpEvent(event);
    }
}

void FlowsheetScene::dragEnterEvent(QGraphicsSceneDragDropEvent* event) {
    const std::optional<Location> dragged = draggedClass(*event->mimeData());
    const std::optional<Subject> type = dragged ? session().find(*dragged) : std::nullopt;
    border_->reveal(type && subject().isEditable && isTerminal(*type->entry->definition));
    event->setAccepted(dragged.has_value());
}

void FlowsheetScene::dragMoveEvent(QGraphicsSceneDragDropEvent* event) {
    dragEnterEvent(event);
}

void FlowsheetScene::dragLeaveEvent(QGraphicsSceneDragDropEvent* /*event*/) {
    border_->reveal(false);
}

void FlowsheetScene::dropEvent(QGraphicsSceneDragDropEvent* event) {
    if (const std::optional<Location> dropped = draggedClass(*event->mimeData())) {
        event->acceptProposedAction();
        addPart(*this, *dropped, event->scenePos());
    }
    border_->reveal(false);
}

} // namespace weir::gui
