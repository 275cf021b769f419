#include "gui/chart/chart_gestures.h"

#include "gui/canvas/grid.h"
#include "gui/chart/chart_edits.h"
#include "gui/chart/chart_scene.h"
#include "gui/chart/transition_item.h"
#include "gui/chart/variable_item.h"
#include "gui/run/run_control.h"

namespace weir::gui {
namespace {

constexpr double outletReach = 6;
constexpr double inletReach = 1.4 * gridStep;
/// A link that ends on nothing this far from its start asks for a new step.
constexpr double leastForNewStep = 5 * gridStep;

std::vector<Port> portsOf(const NodeItem& node) {
    if (const auto* bar = dynamic_cast<const TransitionItem*>(&node)) {
        return {{Port::Kind::Entry, {}, {{}, {0, -1}}}, {Port::Kind::Exit, {}, bar->outlet()}};
    }
    const auto* step = dynamic_cast<const StepItem*>(&node);
    return step != nullptr ? step->ports() : std::vector<Port>();
}

/// The nearest within `reach`, or else the nearest entry of `under`.
std::optional<LinkEnd> portNear(const ChartScene& scene, QPointF pointer, bool leadsIn, double reach,
                                const NodeItem* under = nullptr) {
    std::optional<LinkEnd> nearest;
    double least = HUGE_VAL;
    for (const NodeItem* node : scene.nodes()) {
        const auto* item = static_cast<const ChartItem*>(node);
        if (item->isInset() || !grown(node->reach(), reach + gridStep).contains(pointer - node->pos())) {
            continue;
        }
        for (const Port& port : portsOf(*node)) {
            const double distance = QLineF(pointer, node->pos() + port.anchor.point).length();
            const bool isMeant = distance <= reach || (node == under && port.kind == Port::Kind::Entry);
            if (port.leadsIn() == leadsIn && isMeant && distance < least) {
                least = distance;
                nearest = {item, port};
            }
        }
    }
    return nearest;
}

class Linking : public ChartGesture {
public:
    Linking(ChartScene& scene, LinkEnd from)
        : scene_(scene), from_(from), router_(scene.routerWithout({})), preview_(scene.addPath({})) {
        preview_->setZValue(1);
    }

    void moveTo(QPointF pointer) override {
        const ChartItem* under = scene_.chartItemAt(pointer);
        // A step leads back to itself only if the link is taken right round to its top.
        target_ = portNear(scene_, pointer, true, inletReach, under != from_.item ? under : nullptr);
        if (target_ && from_.step() == nullptr && target_->step() == nullptr) {
            target_.reset();
        }
        const bool isFar = QLineF(pointer, from_.anchor().point).length() >= leastForNewStep;
        newStep_ = !target_ && under == nullptr && isFar ? std::optional(snapped(pointer)) : std::nullopt;
        QPainterPath line;
        const Anchor loose =
            newStep_ ? Anchor{*newStep_ - QPointF(0, 2 * gridStep), {0, -1}} : Anchor{snapped(pointer), {}};
        line.addPolygon(router_.route({from_.anchor(), target_ ? target_->anchor() : loose, -1}));
        if (newStep_) {
            line.addRect(centredBox({80, 40}).translated(*newStep_));
        }
        const Theme& theme = Theme::of(scene_.palette());
        preview_->setPath(line);
        preview_->setPen(QPen(target_ ? theme.active : theme.accent, 1.6, target_ ? Qt::SolidLine : Qt::DashLine));
    }

    std::function<void()> finish() override {
        return [&scene = scene_, from = from_, target = target_, at = newStep_] {
            if (target) {
                link(scene, from, *target);
            } else if (at) {
                appendStep(scene, from, at);
            }
        };
    }

private:
    ChartScene& scene_;
    LinkEnd from_;
    Router router_;
    std::unique_ptr<QGraphicsPathItem> preview_;
    std::optional<LinkEnd> target_;
    std::optional<QPointF> newStep_;
};

/// A button is down, and a slider follows the pointer, for as long as this lasts.
class Operating : public ChartGesture {
public:
    Operating(RunControl& run, const VariableItem& item, QPointF pointer)
        : run_(run), item_(item), input_(item.result()), control_(item.variable().control) {
        // The user is acting on the present, so that is what is shown.
        run_.moveCursor(run_.recording().rowCount() - 1);
        if (control_ == model::Control::Button) {
            run_.switchboard().press(input_, true);
        } else {
            run_.switchboard().supply(input_, control_ == model::Control::Slider ? item.valueAt(pointer - item.pos())
                                              : item.isOn()                      ? 0.0
                                                                                 : 1.0);
        }
        emit run_.cursorMoved();
    }

    ~Operating() override {
        if (control_ == model::Control::Button) {
            run_.switchboard().press(input_, false);
        }
    }

    void moveTo(QPointF pointer) override {
        if (control_ == model::Control::Slider) {
            run_.switchboard().supply(input_, item_.valueAt(pointer - item_.pos()));
            emit run_.cursorMoved();
        }
    }

private:
    RunControl& run_;
    const VariableItem& item_;
    std::string input_;
    model::Control control_;
};

} // namespace

std::unique_ptr<ChartGesture> startGesture(ChartScene& scene, QPointF pointer) {
    const auto* input = dynamic_cast<const VariableItem*>(scene.chartItemAt(pointer));
    if (input != nullptr && input->variable().control != model::Control::None && scene.activeRun() != nullptr &&
        !input->result().empty()) {
        return std::make_unique<Operating>(*scene.activeRun(), *input, pointer);
    }
    const std::optional<LinkEnd> from = portNear(scene, pointer, false, outletReach);
    return from && scene.whyLocked().isEmpty() ? std::make_unique<Linking>(scene, *from) : nullptr;
}

std::optional<QPointF> outletNear(const ChartScene& scene, QPointF pointer) {
    const std::optional<LinkEnd> end = portNear(scene, pointer, false, outletReach);
    return end && scene.whyLocked().isEmpty() ? std::optional(end->anchor().point) : std::nullopt;
}

} // namespace weir::gui
