#include "gui/chart/chart_edits.h"

#include "core/model/chart_names.h"
#include "gui/canvas/canvas_view.h"
#include "gui/canvas/clearance.h"
#include "gui/canvas/grid.h"
#include "gui/chart/chart_scene.h"
#include "gui/chart/transition_item.h"
#include "gui/chart/typing.h"
#include "gui/chart/variable_item.h"
#include "gui/flowsheet/flowsheet_edits.h"

namespace weir::gui {
namespace {

namespace change = model::chart_change;

/// From a step to the transition after it, and on to the next step.
constexpr double rowGap = 3 * gridStep;
constexpr double columnStep = 4 * gridStep;

model::Point pointOf(QPointF point) {
    return {point.x(), point.y()};
}

model::StepReference referenceTo(const LinkEnd& end) {
    return {end.item->name(), end.port.inner};
}

bool isTopVariable(const ChartScene& scene, const ChartItem& item) {
    return scene.subject().container.empty() && dynamic_cast<const VariableItem*>(&item) != nullptr;
}

/// The first place, from this one sideways, at which `extent` covers nothing.
QPointF freePlace(const ChartScene& scene, QPointF place, const QRectF& extent, double direction) {
    Clearance clearance;
    for (const NodeItem* node : scene.nodes()) {
        // Expansions and the column of variables make way by themselves.
        const auto& item = static_cast<const ChartItem&>(*node);
        if (!item.isInset() && (item.placement.at || dynamic_cast<const VariableItem*>(node) == nullptr)) {
            clearance.occupy(node->reach().translated(node->pos()));
        }
    }
    while (!clearance.isFree(extent.translated(place))) {
        place.rx() += direction * columnStep;
    }
    return snapped(place);
}

/// `below` is how much room the transition is to have beneath it.
QPointF placeAfter(const ChartScene& scene, const LinkEnd& from, double below) {
    const bool isException = from.port.kind == Port::Kind::Exception;
    const QPointF start =
        from.anchor().point + (isException ? QPointF(-14 * gridStep, 4 * gridStep) : QPointF(0, rowGap));
    return freePlace(scene, start, QRectF(below > 0 ? -60 : -20, -8, below > 0 ? 160 : 120, 16 + below),
                     isException ? -1 : 1);
}

model::Transition transitionAfter(std::span<const LinkEnd> from) {
    model::Transition transition{.conditionText = "true",
                                 .isException = from.front().port.kind == Port::Kind::Exception};
    std::ranges::transform(from, std::back_inserter(transition.from), referenceTo);
    return transition;
}

model::Step newStep(const ChartScene& scene) {
    return {.name = freeName("Step", namesSeenIn(scene))};
}

void appendAfterSteps(ChartScene& scene, std::span<const LinkEnd> from, std::optional<QPointF> at) {
    model::Transition transition = transitionAfter(from);
    model::Step step = newStep(scene);
    transition.to = {{step.name}};
    const LinkEnd& lowest =
        *std::ranges::max_element(from, {}, [](const LinkEnd& end) { return end.anchor().point.y(); });
    if (at || lowest.item->placement.at) {
        const QPointF forJoin(0, from.size() > 1 ? 2 * gridStep : 0);
        const QPointF bar =
            at ? *at - QPointF(0, rowGap + 2 * gridStep) : placeAfter(scene, lowest, 7 * gridStep) + forJoin;
        transition.placement.at = pointOf(bar);
        step.placement.at = pointOf(bar + QPointF(0, rowGap + 2 * gridStep));
    }
    const std::size_t index = scene.subject().chart->transitions.size();
    const Name name = step.name;
    if (scene.apply(std::array{scene.editOf(change::Add{{.steps = {step}, .transitions = {transition}}})},
                    "Add " + name.text())) {
        typeSequence(scene, index, name);
    }
}

void addFirstStep(ChartScene& scene) {
    const Subject& subject = scene.subject();
    model::Step step = newStep(scene);
    const bool runsByItself =
        subject.container.empty() ||
        model::findNamed(
            model::levelIn(*subject.entry->definition, std::span(subject.container).first(subject.container.size() - 1))
                .workspaces,
            subject.container.back()) != nullptr;
    (runsByItself ? step.isInitial : step.isEnter) = true;
    if (scene.apply(std::array{scene.editOf(change::Add{{.steps = {step}}})}, "Add " + step.name.text())) {
        // The sequence is going to grow downwards.
        CanvasView& canvas = *scene.canvas();
        canvas.zoomBy(1 / canvas.zoom());
        canvas.centerOn(scene.findNode({step.name})->pos() + QPointF(0, canvas.height() / 3.0));
        typeSequence(scene, std::nullopt, step.name);
    }
}

LinkEnd exitOf(const StepItem* step) {
    return {step, step->port(Port::Kind::Exit)};
}

} // namespace

void link(ChartScene& scene, const LinkEnd& from, const LinkEnd& to) {
    const auto* bar = dynamic_cast<const TransitionItem*>(from.step() != nullptr ? to.item : from.item);
    model::Transition transition = bar != nullptr ? bar->transition() : transitionAfter({&from, 1});
    const LinkEnd& added = to.step() != nullptr ? to : from;
    std::vector<model::StepReference>& ends = to.step() != nullptr ? transition.to : transition.from;
    if (std::ranges::any_of(ends, [&](const model::StepReference& end) {
            return !end.level && end.step == added.item->name() && end.port == added.port.inner;
        })) {
        emit scene.hinted(QObject::tr("These are linked already"));
        return;
    }
    ends.push_back(referenceTo(added));
    transition.isException |= added.port.kind == Port::Kind::Exception;
    transition.entersHistory |= added.port.kind == Port::Kind::History;
    if (bar != nullptr) {
        scene.apply(std::array{scene.editOf(change::ReviseTransition{bar->index(), transition})}, "Add link");
        return;
    }
    if (from.item->placement.at || to.item->placement.at) {
        // An alternative that leads down and aside stands over the step that it leads to.
        const QPointF over = to.anchor().point - QPointF(0, rowGap);
        const bool isOver = to.port.kind == Port::Kind::Entry && over.y() >= from.anchor().point.y() + rowGap &&
                            over.x() != from.anchor().point.x();
        transition.placement.at =
            pointOf(isOver ? freePlace(scene, over, {-20, -8, 120, 16}, 1) : placeAfter(scene, from, 0));
    }
    const std::size_t index = scene.subject().chart->transitions.size();
    if (scene.apply(std::array{scene.editOf(change::Add{{.transitions = {transition}}})}, "Add transition")) {
        typeSequence(scene, index, {});
    }
}

void appendStep(ChartScene& scene, const LinkEnd& from, std::optional<QPointF> at) {
    const auto* bar = dynamic_cast<const TransitionItem*>(from.item);
    if (bar == nullptr) {
        appendAfterSteps(scene, {&from, 1}, at);
        return;
    }
    model::Step step = newStep(scene);
    model::Transition transition = bar->transition();
    transition.to.push_back({step.name});
    if (at || bar->placement.at) {
        const QPointF below = bar->pos() + QPointF(0, transition.to.size() > 1 ? 7 * gridStep : 5 * gridStep);
        step.placement.at = pointOf(at ? *at : freePlace(scene, below, centredBox({160, 40}), 1));
    }
    const std::array edits{scene.editOf(change::Add{{.steps = {step}}}),
                           scene.editOf(change::ReviseTransition{bar->index(), transition})};
    if (scene.apply(edits, "Add " + step.name.text())) {
        typeSequence(scene, std::nullopt, step.name);
    }
}

void appendToSelection(ChartScene& scene) {
    if (!scene.finishTyping()) {
        return;
    }
    std::vector<LinkEnd> from;
    std::ranges::transform(scene.selectedOwn<StepItem>(), std::back_inserter(from), exitOf);
    const std::vector<TransitionItem*> bars = scene.selectedOwn<TransitionItem>();
    const std::vector<model::Step>& steps = scene.subject().chart->steps;
    if (!from.empty()) {
        appendAfterSteps(scene, from, std::nullopt);
    } else if (bars.size() == 1) {
        appendStep(scene, {bars.front()});
    } else if (!steps.empty()) {
        appendStep(scene, exitOf(static_cast<StepItem*>(scene.findNode({steps.back().name}))));
    } else {
        addFirstStep(scene);
    }
}

void removeSelection(ChartScene& scene) {
    std::vector<model::Edit> edits;
    std::map<std::size_t, model::Transition> unlinked;
    // From the last, so that the ends still to be erased keep their numbers.
    for (std::size_t count = scene.wires().size(); count > 0; --count) {
        const auto& link = static_cast<const ChartLink&>(*scene.wires()[count - 1]);
        // A link that is selected with one of its ends goes with that.
        if (link.isSelected() && !link.from().node->isSelected() && !link.to().node->isSelected()) {
            model::Transition& transition = unlinked.try_emplace(link.bar.index(), link.bar.transition()).first->second;
            std::vector<model::StepReference>& ends = link.isBefore ? transition.from : transition.to;
            ends.erase(ends.begin() + static_cast<std::ptrdiff_t>(link.end));
            transition.entersHistory &= !transition.to.empty();
        }
    }
    edits.reserve(unlinked.size());
    for (const auto& [index, transition] : unlinked) {
        edits.push_back(scene.editOf(change::ReviseTransition{index, transition}));
    }
    change::Remove removal;
    for (const ChartItem* item : scene.selectedOwn<ChartItem>()) {
        if (const auto* bar = dynamic_cast<const TransitionItem*>(item)) {
            removal.transitions.push_back(bar->index());
        } else if (isTopVariable(scene, *item)) {
            edits.emplace_back(model::edit::RemoveComponent{scene.subject().entry->path(), item->name()});
        } else {
            removal.names.push_back(item->name());
        }
    }
    if (!removal.names.empty() || !removal.transitions.empty()) {
        edits.push_back(scene.editOf(removal));
    }
    if (edits.empty()) {
        emit scene.hinted(QObject::tr("Go inside the macro step to change what it holds"));
    } else if (scene.apply(edits, "Delete")) {
        // A transition is known by its number, which another now has.
        scene.select({});
    }
}

model::Edit placing(const ChartScene& scene, const ChartItem& item, std::optional<model::Point> at) {
    const NamePath owner = scene.subject().entry->path();
    model::Placement placement = item.placement;
    placement.at = at;
    if (const auto* bar = dynamic_cast<const TransitionItem*>(&item)) {
        return model::edit::PlaceTransition{owner, scene.subject().container, bar->index(), placement};
    }
    if (isTopVariable(scene, item)) {
        return model::edit::PlaceComponent{owner, item.name(), placement};
    }
    NamePath path = scene.subject().container;
    path.push_back(item.name());
    return model::edit::PlaceStep{owner, path, placement};
}

model::Edit renaming(const ChartScene& scene, const ChartItem& item, Name to) {
    if (isTopVariable(scene, item)) {
        return model::edit::RenameComponent{scene.subject().entry->path(), item.name(), to};
    }
    return scene.editOf(change::Rename{item.name(), to});
}

void layOutAgain(ChartScene& scene) {
    std::vector<model::Edit> edits;
    for (const NodeItem* node : scene.nodes()) {
        if (const auto& item = static_cast<const ChartItem&>(*node); item.isMovable() && item.placement.at) {
            edits.push_back(placing(scene, item, std::nullopt));
        }
    }
    scene.apply(edits, "Lay out");
}

std::unordered_set<Name> namesSeenIn(const ChartScene& scene) {
    const Subject& subject = scene.subject();
    std::unordered_set<Name> names = namesIn(subject);
    const model::Class& chart = *subject.entry->definition;
    const model::ChartContents* level = chart.chart ? &chart.chart->contents : nullptr;
    for (std::size_t depth = 0; level != nullptr; ++depth) {
        names.merge(model::namesOn(chart, *level));
        level = depth < subject.container.size() ? model::contentsNamed(*level, subject.container[depth]) : nullptr;
    }
    return names;
}

} // namespace weir::gui
