#include "core/export/modelica/graphics.h"

#include "core/export/classes/modifications.h"
#include "core/export/classes/rewriting.h"
#include "core/model/expression_text.h"
#include "core/model/members.h"
#include "core/notation/modelica/parser.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace weir::exports::modelica {
namespace {

using namespace model;

std::string rounded(double value) {
    return numberText(std::round(value * 100) / 100);
}

std::string dynamic(const std::string& still, const std::string& running) {
    return fmt::format("DynamicSelect({}, {})", still, running);
}

/// The outline cut off above the level: each corner that is higher comes down to it.
std::string filledPoints(const Figure& figure, const Projection& projection) {
    const double bottom = -(figure.box.bottom + projection.shift.y) * projection.scale.y;
    const std::string surface = fmt::format("{} + {}*max(0, {})", rounded(bottom),
                                            rounded(figure.box.height() * projection.scale.y), textOf(*figure.level));
    Polyline empty;
    std::vector<std::string> corners;
    for (const Point point : figure.points) {
        empty.push_back({point.x, figure.box.bottom});
        corners.push_back(fmt::format("{{{}, min({}, {})}}",
                                      rounded((point.x + projection.shift.x) * projection.scale.x),
                                      rounded(-(point.y + projection.shift.y) * projection.scale.y), surface));
    }
    return dynamic(projection.pointsText(empty), fmt::format("{{{}}}", fmt::join(corners, ", ")));
}

void addText(const Figure& figure, const Projection& projection, std::vector<std::string>& arguments) {
    std::string text;
    for (const char c : figure.text) {
        text.append(c == '%' ? 2 : 1, c);
    }
    if (figure.rotation == 0) {
        arguments.push_back("extent = " + projection.extentText(figure.box));
    } else {
        const Point centre = figure.box.centre();
        arguments.push_back("origin = " + projection.pointText(centre));
        arguments.push_back("rotation = " + rounded(-figure.rotation));
        arguments.push_back("extent = " + Projection{projection.scale, {-centre.x, -centre.y}}.extentText(figure.box));
    }
    arguments.push_back("textString = " +
                        (figure.value ? dynamic(stringText(text),
                                                fmt::format("String({}, significantDigits = 3)", textOf(*figure.value)))
                                      : stringText(text)));
    arguments.push_back("textColor = " + colourText(figure.ink.value_or(Colour())));
    if (figure.isBold) {
        arguments.emplace_back("textStyle = {TextStyle.Bold}");
    }
}

void addShape(const Figure& figure, const Projection& projection, std::vector<std::string>& arguments) {
    const bool isLine = figure.kind == Figure::Kind::Line;
    if (figure.kind == Figure::Kind::Ellipse) {
        arguments.push_back("extent = " + projection.extentText(figure.box));
    } else {
        arguments.push_back("points = " + (figure.level && !isLine ? filledPoints(figure, projection)
                                                                   : projection.pointsText(figure.points)));
    }
    if (figure.ink) {
        arguments.push_back((isLine ? "color = " : "lineColor = ") + colourText(*figure.ink));
        arguments.push_back((isLine ? "thickness = " : "lineThickness = ") + rounded(figure.lineWidth / modelicaScale));
    }
    if (!figure.ink || figure.isDashed) {
        arguments.emplace_back(figure.ink ? "pattern = LinePattern.Dash" : "pattern = LinePattern.None");
    }
    if (figure.fill && !isLine) {
        arguments.push_back("fillColor = " + colourText(*figure.fill));
        arguments.emplace_back("fillPattern = FillPattern.Solid");
    }
}

} // namespace

std::string Projection::pointText(Point point) const {
    return fmt::format("{{{}, {}}}", rounded((point.x + shift.x) * scale.x), rounded(-(point.y + shift.y) * scale.y));
}

std::string Projection::pointsText(const Polyline& points) const {
    std::vector<std::string> texts;
    std::ranges::transform(points, std::back_inserter(texts), [this](Point point) { return pointText(point); });
    return fmt::format("{{{}}}", fmt::join(texts, ", "));
}

std::string Projection::extentText(const Box& box) const {
    return pointsText({{box.left, box.bottom}, {box.right, box.top}});
}

std::string colourText(const Colour& colour) {
    return fmt::format("{{{}}}", fmt::join(colour, ", "));
}

std::string primitiveText(const Figure& figure, const Projection& projection) {
    constexpr std::array<std::string_view, 4> names{"Line", "Polygon", "Ellipse", "Text"};
    std::vector<std::string> arguments;
    if (figure.shown) {
        arguments.push_back("visible = " + dynamic("false", textOf(*figure.shown)));
    }
    (figure.kind == Figure::Kind::Text ? addText : addShape)(figure, projection, arguments);
    return fmt::format("{}({})", names[static_cast<std::size_t>(figure.kind)], fmt::join(arguments, ", "));
}

std::string layerText(std::string_view layer, const std::string& extent, std::span<const std::string> primitives) {
    return fmt::format("{}(coordinateSystem(extent = {}){})", layer, extent,
                       primitives.empty() ? "" : fmt::format(", graphics = {{{}}}", fmt::join(primitives, ", ")));
}

void addToDiagram(Modifier& annotation, ExpressionPtr primitive) {
    const NamePath path{Name("Diagram"), Name("graphics")};
    const ExpressionPtr before = valueWithin(annotation, path);
    Expressions graphics = before ? operandsOf(*before) : Expressions();
    graphics.push_back(std::move(primitive));
    overrideIn(annotation, setting(path, makeExpression(ArrayConstructor{std::move(graphics)})));
}

void keepLine(const Equation& link, Class& definition) {
    const Modifier* line = link.annotation.find("Line");
    if (line == nullptr) {
        return;
    }
    Call call{referenceTo(NamePath{Name("Line")})};
    for (const ElementModifier& element : line->elements) {
        call.namedArguments.push_back({element.path.front(), element.modifier.value});
    }
    addToDiagram(definition.annotation, makeExpression(std::move(call)));
}

void annotate(Modifier& annotation, const std::string& text) {
    for (ElementModifier& element : notation::modelica::parseAnnotation({text}).elements) {
        std::erase_if(annotation.elements, [&](const ElementModifier& old) { return old.path == element.path; });
        annotation.elements.push_back(std::move(element));
    }
}

} // namespace weir::exports::modelica
