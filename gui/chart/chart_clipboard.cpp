#include "gui/chart/chart_clipboard.h"

#include "core/model/chart_names.h"
#include "core/notation/weir/class_writer.h"
#include "core/notation/weir/weir_notation.h"
#include "gui/canvas/clearance.h"
#include "gui/canvas/grid.h"
#include "gui/chart/chart_edits.h"
#include "gui/chart/chart_scene.h"
#include "gui/chart/transition_item.h"
#include "gui/chart/variable_item.h"
#include "gui/flowsheet/flowsheet_edits.h"
#include "gui/style/wording.h"

#include <QClipboard>
#include <QGuiApplication>

namespace weir::gui {
namespace {

using notation::weir_format::WeirNotation;

model::Document read(std::string text) {
    return WeirNotation().read(std::make_shared<const SourceFile>("clipboard", std::move(text)));
}

/// The keys as the one chart of a file. Without a class if they are something else.
model::Document chartOf(QString keys) {
    model::Document document =
        read(("weir: 1\nclasses:\n  Copy:\n    kind: chart\n    " + keys.replace('\n', "\n    ") + '\n').toStdString());
    return document.problems.empty() ? document : model::Document();
}

model::ChartContents contentsOf(const model::Document& document) {
    model::ChartContents contents = document.classes.front()->chart->contents;
    contents.variables = document.classes.front()->components;
    return contents;
}

template <typename Visit>
void forEachNamed(model::ChartContents& contents, const Visit& visit) {
    std::ranges::for_each(contents.steps, visit);
    std::ranges::for_each(contents.procedures, visit);
    std::ranges::for_each(contents.workspaces, visit);
    std::ranges::for_each(contents.variables, visit);
}

template <typename Visit>
void forEachPlace(model::ChartContents& contents, const Visit& visit) {
    const auto visitPlace = [&](auto& element) {
        if (element.placement.at) {
            visit(*element.placement.at);
        }
    };
    forEachNamed(contents, visitPlace);
    std::ranges::for_each(contents.transitions, visitPlace);
}

/// A copy's own conditions and actions follow its names.
model::Document withFreeNames(const model::Document& document, std::unordered_set<Name> taken) {
    const model::Class& chart = *document.classes.front();
    const std::unordered_set<Name> clashing = taken;
    taken.merge(model::namesOn(chart, chart.chart->contents));
    std::unordered_map<Name, Name> names;
    model::ChartContents contents = contentsOf(document);
    forEachNamed(contents, [&](const auto& element) {
        if (const std::string& old = element.name.text(); clashing.contains(element.name)) {
            taken.insert(names[element.name] = freeName(old.substr(0, old.find_last_not_of("0123456789") + 1), taken));
        }
    });
    std::string text = document.source->text();
    applyChanges(
        inSequence(WeirNotation().respell(document, model::chartRespellings(chart, chart.chart->contents, names)),
                   text),
        text);
    return read(std::move(text));
}

template <typename Element>
void copyIfNamed(const std::vector<Element>& elements, const ChartItem& item, std::vector<Element>& copies) {
    if (const Element* element = model::findNamed(elements, item.name())) {
        copies.emplace_back(*element).placement.at = {item.x(), item.y()};
    }
}

} // namespace

bool copySelection(ChartScene& scene) {
    const model::ChartContents& level = *scene.subject().chart;
    model::Class copy{.name = Name("Copy"), .kind = model::ClassKind::Chart, .nameClash = model::NameClash::FirstWins};
    model::ChartContents& contents = copy.chart.emplace().contents;
    std::unordered_set<Name> names;
    for (const ChartItem* item : scene.selectedOwn<ChartItem>()) {
        names.insert(item->name());
        copyIfNamed(level.steps, *item, contents.steps);
        copyIfNamed(level.procedures, *item, contents.procedures);
        copyIfNamed(level.workspaces, *item, contents.workspaces);
        if (const auto* variable = dynamic_cast<const VariableItem*>(item)) {
            copy.components.emplace_back(variable->variable()).placement.at = {item->x(), item->y()};
        }
    }
    for (const NodeItem* node : scene.nodes()) {
        const auto* bar = dynamic_cast<const TransitionItem*>(node);
        if (bar == nullptr || bar->isInset()) {
            continue;
        }
        model::Transition transition = bar->transition();
        const auto isLeftBehind = [&](const model::StepReference& end) {
            return end.level || !names.contains(end.step);
        };
        const std::size_t lost =
            std::erase_if(transition.from, isLeftBehind) + std::erase_if(transition.to, isLeftBehind);
        if (bar->isSelected() || (lost == 0 && !transition.from.empty())) {
            transition.placement.at = {bar->x(), bar->y()};
            contents.transitions.push_back(std::move(transition));
        }
    }
    if (names.empty()) {
        return false;
    }
    const QString file =
        toQt(notation::weir_format::fileText(std::array{std::make_shared<const model::Class>(std::move(copy))}));
    QGuiApplication::clipboard()->setText(file.section("kind: chart", 1).replace("\n    ", "\n").mid(1));
    return true;
}

void paste(ChartScene& scene, QPointF at) {
    const QString keys = QGuiApplication::clipboard()->text();
    const model::Document document = chartOf(keys);
    model::ChartContents contents = document.classes.empty() ? model::ChartContents() : contentsOf(document);
    QPolygonF centres;
    forEachPlace(contents, [&](model::Point point) { centres << QPointF(point.x, point.y); });
    Clearance clearance;
    for (const NodeItem* node : scene.nodes()) {
        clearance.occupy(node->reach().translated(node->pos()));
    }
    const QPointF shift = snapped(at - centres.boundingRect().center());
    insert(scene, keys,
           shift + clearance.shiftToFree(centres.boundingRect().adjusted(-80, -40, 140, 40).translated(shift)),
           "Paste");
}

std::vector<Name> insert(ChartScene& scene, const QString& keys, QPointF at, const std::string& label) {
    model::Document document = chartOf(keys);
    document = document.classes.empty() ? document : withFreeNames(document, namesSeenIn(scene));
    model::ChartContents contents = document.classes.empty() ? model::ChartContents() : contentsOf(document);
    std::vector<Name> names;
    forEachNamed(contents, [&](const auto& element) { names.push_back(element.name); });
    for (std::size_t index = 0; index < contents.transitions.size(); ++index) {
        names.push_back(TransitionItem::nameFor(scene.subject().chart->transitions.size() + index));
    }
    if (names.empty()) {
        emit scene.hinted(QObject::tr("The clipboard holds nothing of a chart"));
        return {};
    }
    if (!scene.subject().container.empty() && std::ranges::any_of(contents.variables, [](const model::Component& each) {
            return each.causality != model::Causality::None;
        })) {
        emit scene.hinted(
            QObject::tr("Inputs and outputs belong to the chart itself. Every level within it sees them"));
        return {};
    }
    forEachPlace(contents, [&](model::Point& point) { point = {point.x + at.x(), point.y + at.y()}; });
    if (!scene.apply(std::array{scene.editOf(model::chart_change::Add{std::move(contents)})}, label)) {
        return {};
    }
    std::vector<NamePath> paths(names.size());
    std::ranges::transform(names, paths.begin(), [](Name name) { return NamePath{name}; });
    scene.select(paths);
    return names;
}

} // namespace weir::gui
