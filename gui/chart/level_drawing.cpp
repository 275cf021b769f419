#include "gui/chart/level_drawing.h"

#include "gui/canvas/clearance.h"
#include "gui/canvas/grid.h"
#include "gui/chart/chart_layout.h"
#include "gui/chart/step_item.h"
#include "gui/chart/subchart_items.h"
#include "gui/chart/transition_item.h"
#include "gui/chart/variable_item.h"
#include "gui/style/wording.h"

namespace weir::gui {
namespace {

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

/// Whether those with a place of their own would cover one another at their full width.
bool areCrowded(std::span<const model::Component* const> variables) {
    Clearance clearance;
    return std::ranges::any_of(variables, [&](const model::Component* variable) {
        if (!variable->placement.at) {
            return false;
        }
        const VariableItem item({variable->name}, *variable);
        const QRectF area = item.body().translated(*givenPlace(item));
        const bool isCovered = !clearance.isFree(area);
        clearance.occupy(area);
        return isCovered;
    });
}

} // namespace

LevelDrawing::LevelDrawing(const model::ChartContents& contents, std::span<const model::Component* const> variables,
                           const NamePath& path)
    : contents_(contents) {
    double width = 0;
    for (const model::Step& step : contents.steps) {
        width = std::max(width, std::min(StepItem::widthFor(step), widestCommonStep));
    }
    for (const model::Step& step : contents.steps) {
        stepNumbers_.emplace(step.name, nodes.size());
        nodes.push_back(new StepItem(with(path, step.name), step, width));
    }
    for (std::size_t index = 0; index < contents.transitions.size(); ++index) {
        nodes.push_back(new TransitionItem(path, contents.transitions[index], index));
        addPosts(contents.transitions[index]);
    }
    place();
    for (std::size_t index = 0; index < contents.transitions.size(); ++index) {
        addWires(index);
    }
    addSubcharts(path);
    addVariables(variables, path);
    routeWires(nodes, wires, Router(detour));
}

QRectF LevelDrawing::area() const {
    QRectF all;
    for (const NodeItem* node : nodes) {
        all |= node->reach().translated(node->pos());
    }
    for (const WireItem* wire : wires) {
        all |= wire->route().boundingRect();
    }
    return all;
}

std::optional<std::size_t> LevelDrawing::numberOf(const model::StepReference& end) const {
    const auto found = stepNumbers_.find(end.step);
    return found != stepNumbers_.end() && !end.level ? std::optional(found->second) : std::nullopt;
}

/// A transition with no place of its own keeps its distance from the step before it.
void LevelDrawing::place() {
    std::vector<QRectF> extents;
    std::ranges::transform(nodes, std::back_inserter(extents), &NodeItem::reach);
    const std::vector<QPointF> points = layOutChart(contents_, extents);
    for (std::size_t index = 0; index < nodes.size(); ++index) {
        QPointF point = points[index];
        if (index >= contents_.steps.size()) {
            const auto& from = contents_.transitions[index - contents_.steps.size()].from;
            if (const std::optional<std::size_t> before = from.empty() ? std::nullopt : numberOf(from.front())) {
                point += nodes[*before]->pos() - points[*before];
            }
        }
        nodes[index]->setPos(givenPlace(static_cast<ChartItem&>(*nodes[index])).value_or(point));
    }
}

void LevelDrawing::addSubcharts(const NamePath& path) {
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
        const QString kind = workspace.isEnabled ? QObject::tr("Workspace") : QObject::tr("Disabled workspace");
        add(workspace, workspace.every > 1 ? QObject::tr("%1, every %2 scans").arg(kind).arg(workspace.every) : kind);
    }
}

/// Those with no place of their own stand in a column on the left, beyond where returning links run.
void LevelDrawing::addVariables(std::span<const model::Component* const> variables, const NamePath& path) {
    const std::size_t first = nodes.size();
    const bool isNarrow = areCrowded(variables);
    for (const model::Component* variable : variables) {
        if (variable->placement.at) {
            auto* item = new VariableItem(with(path, variable->name), *variable, isNarrow);
            item->setPos(*givenPlace(*item));
            nodes.push_back(item);
        }
    }
    QPointF corner = snapped(area().topLeft() - QPointF(first > 0 ? 5 * gridStep : 0, 0));
    for (const model::Component* variable : variables) {
        if (!variable->placement.at) {
            auto* item = new VariableItem(with(path, variable->name), *variable);
            const double height = item->body().height();
            item->setPos(snapped(corner + QPointF(-item->body().right(), height / 2)));
            corner.ry() += snapped(height + gridStep - 2);
            nodes.push_back(item);
        }
    }
}

void LevelDrawing::addPosts(const model::Transition& transition) {
    for (const bool isBefore : {true, false}) {
        QStringList others;
        for (const model::StepReference& other : isBefore ? transition.to : transition.from) {
            others << toQt(other.step);
        }
        for (const model::StepReference& end : isBefore ? transition.from : transition.to) {
            if (const std::optional<std::size_t> number = numberOf(end);
                number && hasPosts(transition, end, isBefore)) {
                static_cast<StepItem*>(nodes[*number])
                    ->addPost(!isBefore, others.empty() ? toQt(transition.conditionText) : others.join(", "));
            }
        }
    }
}

/// All wires at one port of a step are one net, so that alternatives share their line.
void LevelDrawing::addWires(std::size_t index) {
    using enum Port::Kind;
    const model::Transition& transition = contents_.transitions[index];
    auto* bar = static_cast<TransitionItem*>(nodes[contents_.steps.size() + index]);
    for (const bool isBefore : {true, false}) {
        const std::vector<model::StepReference>& ends = isBefore ? transition.from : transition.to;
        for (std::size_t end = 0; end < ends.size(); ++end) {
            const std::optional<std::size_t> number = numberOf(ends[end]);
            if (!number || hasPosts(transition, ends[end], isBefore)) {
                continue;
            }
            auto* step = static_cast<StepItem*>(nodes[*number]);
            const Port port = step->port(isBefore ? (transition.isException ? Exception : Exit)
                                                  : (transition.entersHistory ? History : Entry),
                                         ends[end].port);
            const auto rank =
                std::ranges::find(step->ports(), port.anchor.point, [](const Port& each) { return each.anchor.point; });
            const auto net = static_cast<int>(*number + contents_.steps.size() * (rank - step->ports().begin()));
            const double offset =
                step->x() + port.anchor.point.x() + 2 * gridStep * port.anchor.direction.x() - bar->x();
            const WireItem::End atStep{step, port.anchor};
            const WireItem::End atBar{bar, isBefore ? bar->entryFrom(offset) : bar->exitTo(offset)};
            wires.push_back(
                new ChartLink(isBefore ? atStep : atBar, isBefore ? atBar : atStep, net, *bar, isBefore, end));
        }
    }
}

} // namespace weir::gui
