#include "core/export/modelica/chart_diagram.h"

#include "core/export/modelica/graphics.h"
#include "core/lowering/chart/bookkeeping.h"
#include "core/lowering/chart/construction.h"

#include <algorithm>

namespace weir::exports::modelica {
namespace {

using namespace model;

constexpr double gap = 40;
constexpr double tokenRadius = 4.5;
constexpr Colour tokenColour{22, 150, 80};
constexpr Colour frameColour{150, 155, 165};

/// A step of a procedure has a copy for each call, and shows a token while any of them is active.
std::unordered_map<const Step*, Expressions> activitiesIn(const Snapshot& snapshot, const ClassEntry& chart) {
    Diagnostics reportedByTheLowering;
    const lowering::chart::UnfoldedChart unfolded = lowering::chart::unfold(snapshot, chart, reportedByTheLowering);
    std::unordered_map<const Step*, Expressions> activities;
    for (const lowering::chart::Step& step : unfolded.steps) {
        const lowering::chart::Scope* scope = step.scope;
        while (scope != nullptr && std::ranges::count(unfolded.uncalled, scope) == 0) {
            scope = scope->holder;
        }
        if (scope == nullptr) {
            activities[step.definition].push_back(lowering::chart::isActive(step));
        }
    }
    return activities;
}

void addFrame(const ChartSheet& sheet, const Projection& projection, std::vector<std::string>& primitives) {
    constexpr double titleHeight = 15;
    const auto [left, top, right, bottom] = sheet.sketch.area;
    primitives.push_back(
        primitiveText({.kind = Figure::Kind::Polygon,
                       .points = {{left, top}, {right, top}, {right, bottom}, {left, bottom}, {left, top}},
                       .ink = frameColour,
                       .isDashed = true},
                      projection));
    primitives.push_back(primitiveText({.kind = Figure::Kind::Text,
                                        .box = {left, top - titleHeight - 2, right, top - 2},
                                        .text = dotted(sheet.path),
                                        .isBold = true},
                                       projection));
}

} // namespace

void drawChart(const Draughtsman& draughtsman, const Bundle& bundle, const ClassEntry& chart, Class& lowered) {
    const std::vector<ChartSheet> sheets = draughtsman.sheetsOf(bundle.snapshot(), chart);
    std::unordered_map<const Step*, Expressions> activities = activitiesIn(*bundle.snapshot(), chart);
    std::vector<std::string> primitives;
    Box area;
    for (const ChartSheet& sheet : sheets) {
        const Box& own = sheet.sketch.area;
        const Projection projection{.shift = {area.right - own.left, -own.top}};
        area = {0, 0, area.right + own.width() + gap, std::max(area.bottom, own.height())};
        if (!sheet.path.empty()) {
            addFrame(sheet, projection, primitives);
        }
        for (const Figure& figure : sheet.sketch.figures) {
            primitives.push_back(primitiveText(figure, projection));
        }
        for (const auto& [step, at] : sheet.tokens) {
            primitives.push_back(
                primitiveText({.kind = Figure::Kind::Ellipse,
                               .box = {at.x - tokenRadius, at.y - tokenRadius, at.x + tokenRadius, at.y + tokenRadius},
                               .fill = tokenColour,
                               .shown = lowering::chart::anyOf(activities[step])},
                              projection));
        }
    }
    std::array<double, 2> depths{};
    for (Component& component : lowered.components) {
        if (component.isSignal) {
            const bool isInput = component.causality == Causality::Input;
            const double y = depths[isInput ? 0 : 1] += 1.5 * gap;
            component.placement.at = {isInput ? -gap : area.right, y - gap};
        }
    }
    area = {-2 * gap, -gap, area.right + gap, std::max({area.bottom, depths[0], depths[1]})};
    annotate(lowered.annotation, layerText("Diagram", Projection().extentText(area), primitives));
    // By this the window knows to show it beside its plant, as it does a chart.
    annotate(lowered.annotation, "__Weir_Chart = true");
}

} // namespace weir::exports::modelica
