#include "core/notation/modelica/annotation_settings.h"

#include "core/model/expression_text.h"
#include "core/model/members.h"
#include "core/notation/modelica/annotations.h"
#include "core/notation/modelica/parser.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace weir::notation::modelica {
namespace {

using namespace model;

std::string pointText(Point point) {
    const auto coordinate = [](double value) { return numberText(std::round(value * 1000) / 1000); };
    return fmt::format("{{{},{}}}", coordinate(point.x), coordinate(point.y));
}

std::string listText(const std::vector<std::string>& items) {
    return fmt::format("{{{}}}", fmt::join(items, ","));
}

Point shifted(Point point, Point by) {
    return {point.x + by.x, point.y + by.y};
}

Point fromDiagram(Point point) {
    return {point.x / modelicaScale, -point.y / modelicaScale};
}

Point onBorder(Side side, double position) {
    const double along = 200 * position - 100;
    return side == Side::Left    ? Point{-100, -along}
           : side == Side::Right ? Point{100, -along}
                                 : Point{along, side == Side::Top ? 100.0 : -100.0};
}

/// The points of a `Line` count from its origin.
std::vector<std::string> linePointsText(std::span<const Point> points, const Modifier& annotation) {
    const Point origin = pointIn(valueWithin(annotation, NamePath{Name("Line"), Name("origin")})).value_or(Point());
    std::vector<std::string> texts;
    texts.reserve(points.size() + 2);
    for (const Point point : points) {
        texts.push_back(pointText(shifted(fromDiagram(point), {-origin.x, -origin.y})));
    }
    return texts;
}

/// One of the two transformations of a `Placement`.
class TransformationSettings {
public:
    TransformationSettings(const Modifier& annotation, std::string_view name, Settings& settings)
        : name_(name), settings_(settings) {
        const Modifier* placement = annotation.find("Placement");
        written_ = placement != nullptr ? placement->find(name) : nullptr;
        before_ = written_ != nullptr ? transformationIn(*written_) : Transformation();
    }

    Point centre() const { return before_.centre(); }

    /// Changes only the origin, or only the extent where that alone gives the place.
    void moveTo(Point target) {
        const Point by{target.x - centre().x, target.y - centre().y};
        if (written_ != nullptr && (written_->find("origin") != nullptr || before_.rotation != 0)) {
            set("origin", pointText(shifted(before_.origin, by)));
        } else {
            set("extent", listText({pointText(shifted(before_.first, by)), pointText(shifted(before_.second, by))}));
        }
    }

    /// A rotation is about the origin, so that becomes the centre.
    void turn(Point target, const Placement& placement) {
        const Extent extent = placement.extent.value_or(Extent{20 * modelicaScale, 20 * modelicaScale});
        const double right = extent.width / modelicaScale / (placement.isFlipped ? -2 : 2);
        const double top = extent.height / modelicaScale / 2;
        set("origin", pointText(target));
        set("extent", listText({pointText({-right, -top}), pointText({right, top})}));
        const double rotation = std::fmod(360 - placement.rotation, 360);
        set("rotation", rotation != 0 ? std::optional(numberText(rotation)) : std::nullopt);
    }

private:
    void set(std::string_view key, std::optional<std::string> value) {
        settings_.push_back({{Name("Placement"), name_, Name(key)}, std::move(value)});
    }

    Name name_;
    Settings& settings_;
    const Modifier* written_ = nullptr;
    Transformation before_;
};

} // namespace

Settings settingsFor(const Placement& placement, const Modifier& annotation) {
    const Placement before = placementIn(annotation);
    const bool changesSide = placement.side && (placement.side != before.side || placement.position != before.position);
    const Point border = onBorder(placement.side.value_or(Side::Left), placement.position.value_or(0.5));
    Settings settings;
    TransformationSettings onCanvas(annotation, "transformation", settings);
    const Point target = placement.at                ? fromDiagram(*placement.at)
                         : !before.at && changesSide ? border
                                                     : onCanvas.centre();
    if (placement.rotation != before.rotation || placement.isFlipped != before.isFlipped ||
        placement.extent != before.extent) {
        onCanvas.turn(target, placement);
    } else if (placement.at ? placement.at != before.at : !before.at && changesSide) {
        onCanvas.moveTo(target);
    }
    if (changesSide && (placement.at || before.side)) {
        TransformationSettings(annotation, "iconTransformation", settings).moveTo(border);
    }
    return settings;
}

Settings settingsFor(const std::vector<Point>& route, const Modifier& annotation) {
    if (route == routeIn(annotation)) {
        return {};
    }
    const NamePath path{Name("Line"), Name("points")};
    std::vector<std::string> points = linePointsText(route, annotation);
    // Where the terminals are is not known here. Without ends to keep, the outer corners stand in for them.
    const ExpressionPtr written = valueWithin(annotation, path);
    const auto* old = written ? written->as<ArrayConstructor>() : nullptr;
    const bool hasEnds = old != nullptr && old->elements.size() >= 2;
    points.push_back(hasEnds ? std::string(old->elements.back()->range.text()) : points.back());
    points.insert(points.begin(), hasEnds ? std::string(old->elements.front()->range.text()) : points.front());
    return {{path, listText(points)}};
}

Settings settingsFor(const DrawnLine& line, const Modifier& annotation) {
    Settings settings{{{Name("Line"), Name("points")}, listText(linePointsText(line.points, annotation))}};
    if (line.colour.size() == 7 && annotation.find("Line") == nullptr) {
        const auto channel = [&](std::size_t at) {
            return std::strtol(line.colour.substr(at, 2).c_str(), nullptr, 16);
        };
        settings.push_back(
            {{Name("Line"), Name("color")}, fmt::format("{{{},{},{}}}", channel(1), channel(3), channel(5))});
    }
    return settings;
}

Settings settingsForBorder(const Area& border) {
    return {{{Name("Diagram"), Name("coordinateSystem"), Name("extent")}, extentText(border)}};
}

std::string extentText(const Area& area, Point origin) {
    const auto cornerText = [&](double across, double down) {
        return pointText(shifted(fromDiagram(shifted(area.corner, {across, down})), {-origin.x, -origin.y}));
    };
    return listText({cornerText(0, area.extent.height), cornerText(area.extent.width, 0)});
}

std::string noteText(const std::string& text, const Area& area) {
    return fmt::format("Text(extent={}, textString={}, fontSize=12, horizontalAlignment=TextAlignment.Left)",
                       extentText(area), stringText(text));
}

Settings settingsFor(const Experiment& experiment, const Modifier& annotation) {
    const Experiment before = experimentIn(annotation).value_or(Experiment());
    Settings settings;
    for (const auto& [key, field] : experimentNumbers) {
        if (const std::optional<double> value = experiment.*field; value != before.*field) {
            settings.push_back(
                {{Name("experiment"), Name(key)}, value ? std::optional(numberText(*value)) : std::nullopt});
        }
    }
    if (experiment.plot != before.plot) {
        std::vector<std::string> names;
        std::ranges::transform(experiment.plot, std::back_inserter(names), stringText);
        settings.push_back(
            {{Name("experiment"), Name(plotKey)}, names.empty() ? std::nullopt : std::optional(listText(names))});
    }
    return settings;
}

void applySettings(const Settings& settings, Modifier& annotation) {
    for (const auto& [path, value, isForEach, isRedeclaration] : settings) {
        Modifier* holder = &annotation;
        for (const Name& name : path) {
            std::vector<ElementModifier>& elements = holder->elements;
            const auto found = std::ranges::find(elements, NamePath{name}, &ElementModifier::path);
            if (!value && (found == elements.end() || &name == &path.back())) {
                elements.erase(found, found == elements.end() ? found : found + 1);
                break;
            }
            holder = &(found != elements.end() ? *found : elements.emplace_back(ElementModifier{{name}})).modifier;
        }
        if (value) {
            holder->value = parseExpression({*value});
        }
    }
}

} // namespace weir::notation::modelica
