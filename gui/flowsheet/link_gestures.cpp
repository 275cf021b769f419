#include "gui/flowsheet/link_gestures.h"

#include "core/model/link_rules.h"
#include "gui/canvas/geometry.h"
#include "gui/canvas/grid.h"
#include "gui/flowsheet/border_item.h"
#include "gui/flowsheet/flowsheet_scene.h"
#include "gui/flowsheet/hierarchy_edits.h"
#include "gui/flowsheet/link_edits.h"
#include "gui/style/wording.h"

#include <QGraphicsPathItem>

namespace weir::gui {
namespace {

class Linking : public Gesture {
public:
    Linking(FlowsheetScene& scene, PinRef from)
        : scene_(scene), from_(from), router_(scene.routerWithout({})), preview_(scene.addPath({})) {
        preview_->setZValue(1);
        for (PartItem* part : scene.parts()) {
            std::vector<std::size_t> fitting;
            for (std::size_t pin = 0; pin < part->pins().size(); ++pin) {
                if (const PinRef other{part, pin}; other != from && part->hasPin(pin) && seemsToFit(other)) {
                    fitting.push_back(pin);
                }
            }
            part->lightPins(std::move(fitting));
        }
    }

    ~Linking() override {
        scene_.border().reveal(false);
        for (PartItem* part : scene_.parts()) {
            part->lightPins({});
        }
    }

    void moveTo(QPointF pointer) override {
        pointer_ = pointer;
        const std::optional<PinRef> target = targetAt(pointer);
        scene_.border().reveal(from_.part->opens());
        const bool isAtBorder = !target && from_.part->opens() && scene_.border().attracts(pointer);
        if (target != target_ || isAtBorder != isAtBorder_) {
            target_ = target;
            isAtBorder_ = isAtBorder;
            refusal_ = target ? refusalOf(*target) : std::nullopt;
            emit scene_.hinted(refusal_     ? sentence(*refusal_)
                               : isAtBorder ? QObject::tr("Let go to make this a terminal of %1")
                                                  .arg(toQt(scene_.subject().entry->definition->name))
                                            : QString());
        }
        const Theme& theme = Theme::of(scene_.palette());
        QPainterPath line;
        line.addPolygon(router_.route({from_.anchor(), target ? target->anchor() : Anchor{snapped(pointer), {}}, -1}));
        preview_->setPath(line);
        preview_->setPen(QPen(refusal_               ? theme.error
                              : target || isAtBorder ? theme.active
                                                     : theme.accent,
                              1.6, target && !refusal_ ? Qt::SolidLine : Qt::DashLine));
    }

    Outcome finish(Qt::KeyboardModifiers modifiers) override {
        if (refusal_) {
            emit scene_.hinted(sentence(*refusal_));
            return {};
        }
        if (target_) {
            return {linkBetween(scene_, from_, *target_)};
        }
        if (isAtBorder_) {
            emit scene_.hinted({});
            return {bringOut(scene_, from_, scene_.border().nearestTo(*pointer_))};
        }
        if (modifiers.testFlag(Qt::ControlModifier) && pointer_ && from_.part->opens()) {
            return {bringOut(scene_, from_,
                             {.at = toModel(scene_.snap(*pointer_)), .side = sideFacing(from_.anchor().direction)})};
        }
        return {};
    }

private:
    std::optional<std::string> refusalOf(const PinRef& other) const {
        return model::linkRefusal(*scene_.subject().snapshot, *scene_.subject().entry, from_.path(), other.path());
    }

    /// Each full answer looks at every link, so on a large diagram pins light up by their kind alone.
    bool seemsToFit(const PinRef& other) const {
        constexpr std::size_t fewLinks = 100;
        return scene_.links().size() <= fewLinks
                   ? !refusalOf(other)
                   : !model::linkMisfit(*scene_.subject().snapshot, *scene_.subject().entry, from_.path(),
                                        other.path());
    }

    /// A pin; else a link, which is then branched at its nearer end; else a part with just one pin.
    std::optional<PinRef> targetAt(QPointF pointer) const {
        if (const auto pin = scene_.pinAt(pointer, 1.6 * gridStep)) {
            return pin == from_ ? std::nullopt : pin;
        }
        for (QGraphicsItem* item : scene_.items(pointer)) {
            if (const auto* link = dynamic_cast<LinkItem*>(item);
                link != nullptr && link->first != from_ && link->second != from_) {
                const bool isFirstNearer = (link->first.anchor().point - pointer).manhattanLength() <
                                           (link->second.anchor().point - pointer).manhattanLength();
                const auto [near, far] =
                    isFirstNearer ? std::pair(link->first, link->second) : std::pair(link->second, link->first);
                return refusalOf(near) ? far : near;
            }
            if (auto* part = dynamic_cast<PartItem*>(item);
                part != nullptr && part != from_.part && part->pins().size() == 1) {
                return PinRef{part, 0};
            }
        }
        return std::nullopt;
    }

    FlowsheetScene& scene_;
    PinRef from_;
    Router router_;
    std::unique_ptr<QGraphicsPathItem> preview_;
    std::optional<QPointF> pointer_;
    std::optional<PinRef> target_;
    std::optional<std::string> refusal_;
    bool isAtBorder_ = false;
};

class Rerouting : public Gesture {
public:
    Rerouting(LinkItem& link, QPointF pointer) : link_(link), before_(link.route()), points_(before_), start_(pointer) {
        const auto distance = [&](qsizetype index) {
            const QRectF stretch = QRectF(points_[index], points_[index + 1]).normalized();
            return std::max({stretch.left() - pointer.x(), pointer.x() - stretch.right(), stretch.top() - pointer.y(),
                             pointer.y() - stretch.bottom()});
        };
        for (qsizetype index = 1; index + 1 < points_.size(); ++index) {
            stretch_ = distance(index) < distance(stretch_) ? index : stretch_;
        }
        isLevel_ = std::abs(points_[stretch_].y() - points_[stretch_ + 1].y()) < 0.01;
        // A stretch at a pin leaves a stub behind.
        const Wire wire = link.wire();
        if (stretch_ + 2 == points_.size()) {
            points_.insert(points_.size() - 1, 2, wire.to.point + QPointF(wire.to.direction) * 2 * gridStep);
        }
        if (stretch_ == 0) {
            points_.insert(1, 2, wire.from.point + QPointF(wire.from.direction) * 2 * gridStep);
            stretch_ = 2;
        }
    }

    ~Rerouting() override { link_.setRoute(before_); }

    void moveTo(QPointF pointer) override {
        const QPointF moved = snapped(pointer - start_);
        const QPointF shift = isLevel_ ? QPointF(0, moved.y()) : QPointF(moved.x(), 0);
        QPolygonF points = points_;
        points[stretch_] += shift;
        points[stretch_ + 1] += shift;
        link_.setRoute(shift.isNull() ? before_ : routeThrough(link_.wire(), points.mid(1, points.size() - 2)));
    }

    Outcome finish(Qt::KeyboardModifiers /*modifiers*/) override {
        if (link_.route() == before_) {
            return {};
        }
        return {routeAlong(link_, link_.route()), "Reroute link"};
    }

private:
    LinkItem& link_;
    QPolygonF before_;
    QPolygonF points_;
    QPointF start_;
    qsizetype stretch_ = 0;
    bool isLevel_ = false;
};

} // namespace

std::unique_ptr<Gesture> startLinking(FlowsheetScene& scene, PinRef from) {
    return std::make_unique<Linking>(scene, from);
}

std::unique_ptr<Gesture> startRerouting(LinkItem& link, QPointF pointer) {
    return std::make_unique<Rerouting>(link, pointer);
}

} // namespace weir::gui
