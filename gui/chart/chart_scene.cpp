#include "gui/chart/chart_scene.h"

#include "gui/canvas/grid.h"
#include "gui/chart/chart_items.h"
#include "gui/chart/chart_layout.h"

#include <unordered_map>

namespace weir::gui {
namespace {

constexpr std::size_t mostExpandedSteps = 30;
/// Steps share one width, unless a name needs more than this.
constexpr double widestCommonStep = 120;
/// In a chart a crossing reads as a junction, so links go far to avoid one.
constexpr double detour = 450;

NamePath with(NamePath path, Name name) {
    path.push_back(name);
    return path;
}

std::optional<QPointF> givenPlace(const ChartItem& item) {
    return item.placement.at ? std::optional(QPointF(item.placement.at->x, item.placement.at->y)) : std::nullopt;
}

/// The items of one level of a chart, before a scene has them.
class Drawing {
public:
    Drawing(const model::ChartContents& contents, const NamePath& path) : contents_(contents) {
        double width = 0;
        for (const model::Step& step : contents.steps) {
            width = std::max(width, std::min(StepItem::widthFor(step), widestCommonStep));
        }
        for (const model::Step& step : contents.steps) {
            stepNumbers_.emplace(step.name, nodes.size());
            nodes.push_back(new StepItem(with(path, step.name), step, width));
        }
        for (std::size_t index = 0; index < contents.transitions.size(); ++index) {
            nodes.push_back(
                new TransitionItem(with(path, Name('#' + std::to_string(index))), contents.transitions[index], index));
        }
        place();
        addSubcharts(path);
        for (std::size_t index = 0; index < contents.transitions.size(); ++index) {
            addWires(index);
        }
        routeWires(nodes, wires, Router(detour));
    }

    QRectF area() const {
        QRectF all;
        for (const NodeItem* node : nodes) {
            all |= node->reach().translated(node->pos());
        }
        for (const WireItem* wire : wires) {
            all |= wire->route().boundingRect();
        }
        return all;
    }

    std::vector<NodeItem*> nodes; ///< Steps, then transitions, then procedures and workspaces.
    std::vector<WireItem*> wires;

private:
    /// A transition with no place of its own keeps its distance from the step before it.
    void place() {
        std::vector<QRectF> extents;
        std::transform(nodes.begin(), nodes.end(), std::back_inserter(extents),
                       [](const NodeItem* node) { return node->reach(); });
        const std::vector<QPointF> points = layOutChart(contents_, extents);
        for (std::size_t index = 0; index < nodes.size(); ++index) {
            QPointF point = points[index];
            if (index >= contents_.steps.size()) {
                const auto& from = contents_.transitions[index - contents_.steps.size()].from;
                if (const auto before = from.empty() ? stepNumbers_.end() : stepNumbers_.find(from.front().step);
                    before != stepNumbers_.end()) {
                    point += nodes[before->second]->pos() - points[before->second];
                }
            }
            nodes[index]->setPos(givenPlace(static_cast<ChartItem&>(*nodes[index])).value_or(point));
        }
    }

    void addSubcharts(const NamePath& path) {
        QPointF corner = area().topRight() + QPointF(6 * gridStep, 0);
        const auto add = [&](const auto& subchart, const QString& kind) {
            auto* item = new SubchartItem(with(path, subchart.name), subchart.range, subchart.placement, kind);
            item->setPos(givenPlace(*item).value_or(snapped(corner - item->body().topLeft())));
            corner.ry() += item->body().height() + 2 * gridStep;
            nodes.push_back(item);
        };
        for (const model::Procedure& procedure : contents_.procedures) {
            add(procedure, QObject::tr("Procedure"));
        }
        for (const model::Workspace& workspace : contents_.workspaces) {
            add(workspace, workspace.every > 1 ? QObject::tr("Workspace, every %1 scans").arg(workspace.every)
                                               : QObject::tr("Workspace"));
        }
    }

    /// All wires at one port of a step are one net, so that alternatives share their line.
    void addWires(std::size_t index) {
        const model::Transition& transition = contents_.transitions[index];
        auto* bar = static_cast<TransitionItem*>(nodes[contents_.steps.size() + index]);
        const WireItem::Style style{.marksUpward = true};
        for (const bool isBefore : {true, false}) {
            for (const model::StepReference& reference : isBefore ? transition.from : transition.to) {
                const auto number = stepNumbers_.find(reference.step);
                if (number == stepNumbers_.end()) {
                    continue;
                }
                auto* step = static_cast<StepItem*>(nodes[number->second]);
                const bool isAtSide = isBefore ? transition.isException : transition.entersHistory;
                const int net = 4 * static_cast<int>(number->second) + (isBefore ? 0 : 2) + (isAtSide ? 1 : 0);
                const double offset = step->x() - bar->x();
                wires.push_back(isBefore
                                    ? new WireItem({step, isAtSide ? step->exception() : step->exit()},
                                                   {bar, bar->entryFrom(offset)}, net, style)
                                    : new WireItem({bar, bar->exitTo(offset)},
                                                   {step, isAtSide ? step->history() : step->entry()}, net, style));
            }
        }
    }

    const model::ChartContents& contents_;
    std::unordered_map<Name, std::size_t> stepNumbers_;
};

} // namespace

QString ChartScene::emptyHint() const {
    return nodes().empty() ? tr("This chart has no steps yet.\nWrite them under Source.") : QString();
}

void ChartScene::populate() {
    const QRectF main = addContents(*subject().chart, {}, std::nullopt);
    double left = main.right();
    std::size_t expanded = 0;
    for (const model::Step& step : subject().chart->steps) {
        expanded += step.contents.steps.size();
        if (!step.contents.steps.empty() && expanded <= mostExpandedSteps) {
            auto* frame =
                new ExpansionItem(step.name, addContents(step.contents, {step.name},
                                                         QPointF(left + 4 * gridStep, main.top() + 2 * gridStep)));
            addItem(frame);
            left = frame->boundingRect().right();
        }
    }
}

QRectF ChartScene::addContents(const model::ChartContents& contents, const NamePath& path,
                               std::optional<QPointF> corner) {
    const Drawing drawing(contents, path);
    const QPointF shift = corner ? snapped(*corner - drawing.area().topLeft()) : QPointF();
    for (NodeItem* node : drawing.nodes) {
        node->setPos(node->pos() + shift);
        node->setMovable(subject().isEditable && !corner);
        add(node);
    }
    for (WireItem* wire : drawing.wires) {
        wire->setRoute(wire->route().translated(shift));
        add(wire);
    }
    return drawing.area();
}

std::vector<model::Edit> ChartScene::editsFor(std::span<const Move> moves) const {
    std::vector<model::Edit> edits;
    for (const auto& [node, shift] : moves) {
        model::Placement placement = static_cast<const ChartItem*>(node)->placement;
        placement.at = {node->x() + shift.x(), node->y() + shift.y()};
        if (const auto* transition = dynamic_cast<const TransitionItem*>(node)) {
            edits.emplace_back(model::edit::PlaceTransition{subject().entry->path(), subject().container,
                                                            transition->index, placement});
        } else {
            edits.emplace_back(model::edit::PlaceStep{subject().entry->path(),
                                                      with(subject().container, node->path().back()), placement});
        }
    }
    return edits;
}

} // namespace weir::gui
