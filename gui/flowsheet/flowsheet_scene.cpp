#include "gui/flowsheet/flowsheet_scene.h"

#include "core/study/model_choice.h"
#include "gui/canvas/canvas_view.h"
#include "gui/canvas/grid.h"
#include "gui/flowsheet/clipboard.h"
#include "gui/flowsheet/flowsheet_edits.h"
#include "gui/flowsheet/part_layout.h"
#include "gui/properties/fields.h"
#include "gui/session/class_drag.h"
#include "gui/session/session.h"
#include "gui/style/wording.h"
#include "gui/symbol/modelica_artwork.h"
#include "gui/symbol/symbol_cache.h"

#include <QGraphicsSceneEvent>
#include <QGraphicsView>
#include <QToolTip>

#include <map>

namespace weir::gui {
namespace {

constexpr double pinReach = 8;
constexpr double backdropScale = 2;

/// Pins that are linked, directly or not, are one net.
class Nets {
public:
    void join(const PinRef& first, const PinRef& second) {
        const int root = of(first);
        parents_[of(second)] = root;
    }

    int of(const PinRef& pin) {
        const auto [entry, isNew] = numbers_.try_emplace({pin.part, pin.pin}, static_cast<int>(parents_.size()));
        int net = entry->second;
        if (isNew) {
            parents_.push_back(net);
        }
        while (parents_[net] != net) {
            net = parents_[net] = parents_[parents_[net]];
        }
        return net;
    }

private:
    std::map<std::pair<const PartItem*, std::size_t>, int> numbers_;
    std::vector<int> parents_;
};

} // namespace

FlowsheetScene::FlowsheetScene(Session& session, SymbolCache& symbols) : DiagramScene(session), symbols_(symbols) {}

FlowsheetScene::~FlowsheetScene() = default;

void FlowsheetScene::populate() {
    parts_.clear();
    links_.clear();
    backdrop_ = nullptr;
    addParts();
    addBackdrop();
    addLinks();
    placeParts();
    routeLinks();
    placeLabels(parts_, links_);
}

void FlowsheetScene::addParts() {
    for (const model::Member& member : model::componentsOf(*subject().snapshot, *subject().entry)) {
        const bool isAnnotated = member.component->annotation.find("Placement") != nullptr;
        if (member.role == model::Role::Module || isLinkable(member) || (isAnnotated && member.type != nullptr)) {
            add(parts_.emplace_back(new PartItem(subject(), member, symbols_.symbolOf(subject().snapshot, member))));
        }
    }
}

/// Behind a class made of equations alone stands its own symbol, with its terminals around it.
void FlowsheetScene::addBackdrop() {
    if (const ArtworkPtr drawing =
            modelicaArtwork(model::lineageOf(*subject().snapshot, *subject().entry), "Diagram", model::modelicaScale)) {
        addItem(backdrop_ = new BackdropItem(drawing, 1, subject()));
        return;
    }
    if (parts_.empty() || std::any_of(parts_.begin(), parts_.end(),
                                      [](const PartItem* part) { return part->opens() || part->isPlaced(); })) {
        return;
    }
    const SymbolPtr own = symbols_.symbolOf(subject().snapshot, *subject().entry);
    addItem(backdrop_ = new BackdropItem(own->artwork, backdropScale, subject()));
    for (const Pin& pin : own->pins) {
        laidOut_[pin.name] = pin.anchor.point * backdropScale + QPointF(pin.anchor.direction) * 2 * gridStep;
    }
}

void FlowsheetScene::addLinks() {
    std::unordered_map<Name, PartItem*> byName;
    for (PartItem* part : parts_) {
        byName.emplace(part->name(), part);
    }
    const auto pinOf = [&](const model::ExpressionPtr& end) -> std::optional<PinRef> {
        const NamePath path = model::pathOf(*end);
        const auto part = path.empty() ? byName.end() : byName.find(path.front());
        const auto pin =
            part != byName.end() ? part->second->findPin(path.size() > 1 ? path[1] : Name()) : std::nullopt;
        return pin ? std::optional(PinRef{part->second, *pin}) : std::nullopt;
    };
    struct Branch {
        model::LinkMember member;
        std::size_t end;
        PinRef first;
        PinRef second;
    };
    std::vector<Branch> branches;
    Nets nets;
    for (const model::LinkMember& member : model::linksOf(*subject().snapshot, *subject().entry)) {
        for (std::size_t end = 1; end < member.link->ends.size(); ++end) {
            const auto first = pinOf(member.link->ends.front());
            if (const auto second = pinOf(member.link->ends[end]); first && second && first != second) {
                branches.push_back({member, end, *first, *second});
                nets.join(*first, *second);
            }
        }
    }
    for (const auto& [member, end, first, second] : branches) {
        add(links_.emplace_back(new LinkItem(member, end, first, second, nets.of(first))));
    }
}

void FlowsheetScene::placeParts() {
    std::vector<PartItem*> loose;
    for (PartItem* part : parts_) {
        if (const auto known = laidOut_.find(part->name()); !part->isPlaced() && known != laidOut_.end()) {
            part->setPos(known->second);
        } else if (!part->isPlaced()) {
            loose.push_back(part);
        }
    }
    if (!loose.empty()) {
        placeLooseParts(loose, parts_, links_);
    }
    for (const PartItem* part : loose) {
        laidOut_[part->name()] = part->pos();
    }
}

void FlowsheetScene::routeLinks() {
    std::map<int, std::vector<LinkItem*>> nets;
    for (LinkItem* link : links_) {
        link->setRoute(link->givenRoute());
        nets[link->wire().net].push_back(link);
    }
    routeWires(nodes(), wires(), Router());
    for (const auto& [net, members] : nets) {
        std::vector<QPolygonF> routes;
        std::transform(members.begin(), members.end(), std::back_inserter(routes),
                       [](const LinkItem* link) { return link->route(); });
        members.back()->setJunctions(members.size() > 1 ? junctionsOf(routes) : QPolygonF());
    }
}

std::vector<PartItem*> FlowsheetScene::selectedParts() const {
    std::vector<PartItem*> selection;
    std::copy_if(parts_.begin(), parts_.end(), std::back_inserter(selection), std::mem_fn(&QGraphicsItem::isSelected));
    return selection;
}

std::vector<LinkItem*> FlowsheetScene::selectedLinks() const {
    std::vector<LinkItem*> selection;
    std::copy_if(links_.begin(), links_.end(), std::back_inserter(selection), std::mem_fn(&QGraphicsItem::isSelected));
    return selection;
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
    return subject().isEditable && link.member.supplier == subject().entry && !link.member.isEnclosed &&
           link.member.link->ends.size() == 2;
}

QString FlowsheetScene::emptyHint() const {
    if (!parts_.empty() || backdrop_ != nullptr) {
        return {};
    }
    const model::Class& definition = *subject().entry->definition;
    if (subject().isEditable && definition.equations.empty() && study::isRunnable(definition)) {
        return tr("Drag components here from the library, or type a name.\nThen drag from one terminal to another to "
                  "link them.");
    }
    return tr("%1 has no parts to draw.\nIts text is under Source.").arg(toQt(definition.name));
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
    const PartItem& part = *selectedParts().front();
    canvas()->editInPlace(part.pos() + part.label().center(), toQt(part.name()),
                          [this, name = part.name()](const QString& to) { renamePart(*this, name, toName(to)); });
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
        const auto& part = static_cast<const PartItem&>(*node);
        model::Placement placement = part.placement();
        placement.at = {placement.at->x + shift.x(), placement.at->y + shift.y()};
        edits.emplace_back(model::edit::PlaceComponent{owner, part.name(), placement});
        shifts[node] = shift;
    }
    // A route that the user fixed goes along when both its ends do.
    for (const LinkItem* link : links_) {
        const QPointF shift = shifts[link->first.part];
        if (canReroute(*link) && !link->member.link->route.empty() && !shift.isNull() &&
            shift == shifts[link->second.part]) {
            edits.emplace_back(
                model::edit::RouteLink{owner, link->member.equation, cornersOf(link->route().translated(shift))});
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
    return DiagramScene::cancelGesture() || hadOne;
}

void FlowsheetScene::hover(std::optional<PinRef> pin) {
    if (pin == hovered_) {
        return;
    }
    if (hovered_) {
        hovered_->part->lightPins({});
    }
    hovered_ = pin;
    if (pin) {
        pin->part->lightPins({pin->pin});
    }
    for (QGraphicsView* view : views()) {
        view->viewport()->setCursor(pin ? Qt::CrossCursor : Qt::ArrowCursor);
    }
}

void FlowsheetScene::mousePressEvent(QGraphicsSceneMouseEvent* event) {
    cancelGesture();
    const bool isLeft = event->button() == Qt::LeftButton;
    if (const auto pin = isLeft && subject().isEditable ? pinAt(event->scenePos(), pinReach) : std::nullopt) {
        select({});
        gesture_ = startLinking(*this, *pin);
        event->accept();
        return;
    }
    DiagramScene::mousePressEvent(event);
    if (auto* link = dynamic_cast<LinkItem*>(itemAt(event->scenePos(), {}));
        isLeft && link != nullptr && canReroute(*link)) {
        gesture_ = startRerouting(*link, event->scenePos());
    }
}

void FlowsheetScene::mouseMoveEvent(QGraphicsSceneMouseEvent* event) {
    if (gesture_) {
        gesture_->moveTo(event->scenePos());
        return;
    }
    hover(!event->buttons() && subject().isEditable ? pinAt(event->scenePos(), pinReach) : std::nullopt);
    DiagramScene::mouseMoveEvent(event);
}

void FlowsheetScene::mouseReleaseEvent(QGraphicsSceneMouseEvent* event) {
    const std::vector<model::Edit> edits = gesture_ ? gesture_->finish(event->modifiers()) : std::vector<model::Edit>();
    gesture_.reset();
    DiagramScene::mouseReleaseEvent(event);
    session().apply(*subject().entry, edits);
}

void FlowsheetScene::helpEvent(QGraphicsSceneHelpEvent* event) {
    if (const auto pin = pinAt(event->scenePos(), pinReach)) {
        QToolTip::showText(event->screenPos(), (**pin).tip, event->widget());
        event->accept();
    } else {
        DiagramScene::helpEvent(event);
    }
}

void FlowsheetScene::dragEnterEvent(QGraphicsSceneDragDropEvent* event) {
    event->setAccepted(draggedClass(*event->mimeData()).has_value());
}

void FlowsheetScene::dragMoveEvent(QGraphicsSceneDragDropEvent* event) {
    dragEnterEvent(event);
}

void FlowsheetScene::dropEvent(QGraphicsSceneDragDropEvent* event) {
    if (const std::optional<Location> dropped = draggedClass(*event->mimeData())) {
        event->acceptProposedAction();
        addPart(*this, *dropped, snapped(event->scenePos()));
    }
}

} // namespace weir::gui
