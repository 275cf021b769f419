#include "core/notation/modelica/annotations.h"

#include "core/model/expression_text.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace weir::notation::modelica {
namespace {

using namespace model;

ExpressionPtr valueIn(const Modifier& modifier, std::string_view name) {
    const Modifier* element = modifier.find(name);
    return element != nullptr ? element->value : nullptr;
}

std::span<const ExpressionPtr> elementsOf(const ExpressionPtr& expression) {
    const auto* array = expression ? expression->as<ArrayConstructor>() : nullptr;
    return array != nullptr ? std::span(array->elements) : std::span<const ExpressionPtr>();
}

std::optional<double> numberIn(const ExpressionPtr& expression) {
    return expression ? literalNumber(*expression) : std::nullopt;
}

/// To a hundredth, so that a place which was written to a thousandth reads back as it was.
Point onDiagram(Point point) {
    return {std::round(100 * modelicaScale * point.x) / 100, std::round(-100 * modelicaScale * point.y) / 100};
}

std::optional<Area> areaIn(const ExpressionPtr& extent, Point origin = {}) {
    const auto corners = elementsOf(extent);
    const std::optional<Point> first = corners.size() == 2 ? pointIn(corners[0]) : std::nullopt;
    const std::optional<Point> second = first ? pointIn(corners[1]) : std::nullopt;
    if (!second || first->x == second->x || first->y == second->y) {
        return std::nullopt;
    }
    const Point size = onDiagram({std::abs(second->x - first->x), -std::abs(second->y - first->y)});
    return Area{onDiagram({origin.x + std::min(first->x, second->x), origin.y + std::max(first->y, second->y)}),
                {size.x, size.y}};
}

/// The side of the usual icon, from -100 to 100 each way, that is nearest to a terminal.
void placeOnBorder(Point centre, Placement& placement) {
    const bool isSideways = std::abs(centre.x) >= std::abs(centre.y);
    placement.side = isSideways ? (centre.x < 0 ? Side::Left : Side::Right) : (centre.y > 0 ? Side::Top : Side::Bottom);
    placement.position = std::clamp(0.5 + (isSideways ? -centre.y : centre.x) / 200, 0.0, 1.0);
}

} // namespace

std::optional<Point> pointIn(const ExpressionPtr& expression) {
    const auto coordinates = elementsOf(expression);
    if (coordinates.size() != 2) {
        return std::nullopt;
    }
    const std::optional<double> x = numberIn(coordinates[0]);
    const std::optional<double> y = numberIn(coordinates[1]);
    return x && y ? std::optional(Point{*x, *y}) : std::nullopt;
}

Point Transformation::centre() const {
    const Point offset{(first.x + second.x) / 2, (first.y + second.y) / 2};
    const double angle = rotation * std::numbers::pi / 180;
    // Rounded, so that a quarter turn of whole numbers gives whole numbers.
    const auto rounded = [](double value) { return std::round(value * 1e9) / 1e9; };
    return {origin.x + rounded(offset.x * std::cos(angle) - offset.y * std::sin(angle)),
            origin.y + rounded(offset.x * std::sin(angle) + offset.y * std::cos(angle))};
}

Transformation transformationIn(const Modifier& transformation) {
    Transformation result;
    result.origin = pointIn(valueIn(transformation, "origin")).value_or(Point());
    result.rotation = numberIn(valueIn(transformation, "rotation")).value_or(0);
    if (const auto corners = elementsOf(valueIn(transformation, "extent")); corners.size() == 2) {
        result.first = pointIn(corners[0]).value_or(result.first);
        result.second = pointIn(corners[1]).value_or(result.second);
    }
    return result;
}

std::optional<Experiment> experimentIn(const Modifier& annotation) {
    const Modifier* experiment = annotation.find("experiment");
    if (experiment == nullptr) {
        return std::nullopt;
    }
    Experiment result;
    for (const auto& [key, field] : experimentNumbers) {
        const std::optional<double> number = numberIn(valueIn(*experiment, key));
        // Some tools write 0 for an interval or a tolerance that is not given.
        result.*field =
            field == &Experiment::start || field == &Experiment::stop || number > 0.0 ? number : std::nullopt;
    }
    for (const ExpressionPtr& variable : elementsOf(valueIn(*experiment, plotKey))) {
        if (const auto* name = variable->as<StringLiteral>()) {
            result.plot.push_back(name->value);
        }
    }
    return result;
}

std::string iconIn(const Modifier& annotation) {
    const ExpressionPtr value = valueIn(annotation, iconKey);
    const auto* file = value ? value->as<StringLiteral>() : nullptr;
    return file != nullptr ? file->value : std::string();
}

Placement placementIn(const Modifier& annotation) {
    Placement placement;
    const Modifier* written = annotation.find("Placement");
    if (written == nullptr) {
        return placement;
    }
    if (const Modifier* onCanvas = written->find("transformation")) {
        const Transformation transformation = transformationIn(*onCanvas);
        const bool isUpsideDown = transformation.first.y > transformation.second.y;
        placement.at = onDiagram(transformation.centre());
        // Upside down is the same as mirrored and turned half round.
        placement.isFlipped = (transformation.first.x > transformation.second.x) != isUpsideDown;
        const double turn = std::fmod((isUpsideDown ? 180 : 0) - transformation.rotation, 360);
        placement.rotation = turn < 0 ? turn + 360 : turn;
        placeOnBorder(transformation.centre(), placement);
        // The usual extent says nothing of a symbol that has a size of its own.
        constexpr Extent usual{20 * modelicaScale, 20 * modelicaScale};
        if (const std::optional<Area> area = areaIn(valueIn(*onCanvas, "extent")); area && area->extent != usual) {
            placement.extent = area->extent;
        }
    }
    if (const Modifier* onIcon = written->find("iconTransformation")) {
        placeOnBorder(transformationIn(*onIcon).centre(), placement);
    }
    return placement;
}

std::optional<Area> borderIn(const Modifier& annotation) {
    const Modifier* diagram = annotation.find("Diagram");
    const Modifier* system = diagram != nullptr ? diagram->find("coordinateSystem") : nullptr;
    return system != nullptr ? areaIn(valueIn(*system, "extent")) : std::nullopt;
}

std::span<const ExpressionPtr> graphicsIn(const Modifier& annotation) {
    const Modifier* diagram = annotation.find("Diagram");
    return elementsOf(diagram != nullptr ? valueIn(*diagram, "graphics") : nullptr);
}

ExpressionPtr argumentIn(const Call& call, std::string_view name) {
    const auto found =
        std::ranges::find_if(call.namedArguments, [&](const NamedArgument& each) { return each.name == name; });
    return found != call.namedArguments.end() ? found->value : nullptr;
}

std::vector<DiagramNote> notesIn(const Modifier& annotation) {
    std::vector<DiagramNote> notes;
    for (const ExpressionPtr& shape : graphicsIn(annotation)) {
        const auto* call = shape->as<Call>();
        const ExpressionPtr text = call != nullptr ? argumentIn(*call, "textString") : nullptr;
        const auto* literal = text ? text->as<StringLiteral>() : nullptr;
        if (literal == nullptr || literal->value.empty() || numberIn(argumentIn(*call, "rotation")).value_or(0) != 0) {
            continue;
        }
        if (const auto area =
                areaIn(argumentIn(*call, "extent"), pointIn(argumentIn(*call, "origin")).value_or(Point()))) {
            notes.push_back({literal->value, *area, true, shape->range});
        }
    }
    return notes;
}

std::vector<Point> routeIn(const Modifier& annotation) {
    std::vector<Point> route;
    const Modifier* line = annotation.find("Line");
    if (line == nullptr) {
        return route;
    }
    const Point origin = pointIn(valueIn(*line, "origin")).value_or(Point());
    const auto points = elementsOf(valueIn(*line, "points"));
    for (std::size_t index = 1; index + 1 < points.size(); ++index) {
        if (const std::optional<Point> corner = pointIn(points[index])) {
            route.push_back(onDiagram({origin.x + corner->x, origin.y + corner->y}));
        }
    }
    return route;
}

} // namespace weir::notation::modelica
