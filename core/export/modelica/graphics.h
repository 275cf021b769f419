// Figures and places as Modelica's graphical annotations (chapter 18 of the specification).
#pragma once

#include "core/export/draughtsman.h"

namespace weir::exports::modelica {

/// From diagram units to those of an annotation, whose y points upwards.
struct Projection {
    model::Point scale{1 / model::modelicaScale, 1 / model::modelicaScale};
    model::Point shift; ///< In diagram units, before the scaling.

    std::string pointText(model::Point point) const;
    std::string pointsText(const Polyline& points) const;
    std::string extentText(const Box& box) const;
};

std::string colourText(const Colour& colour);

/// A `Line`, `Polygon`, `Ellipse` or `Text`, with `DynamicSelect` for what follows a variable.
std::string primitiveText(const Figure& figure, const Projection& projection);

/// `Icon(...)` or `Diagram(...)`.
std::string layerText(std::string_view layer, const std::string& extent, std::span<const std::string> primitives);

/// Adds a primitive to the graphics of the `Diagram` in the annotation.
void addToDiagram(model::Modifier& annotation, model::ExpressionPtr primitive);

/// Copies the `Line` of a link that is to go into the class's `Diagram`.
void keepLine(const model::Equation& link, model::Class& definition);

/// Adds what `text` says to the annotation, in place of any elements with the same names.
void annotate(model::Modifier& annotation, const std::string& text);

} // namespace weir::exports::modelica
