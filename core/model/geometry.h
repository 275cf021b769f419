// Where things are drawn. Nothing here bears on what a model computes.
#pragma once

#include <optional>

namespace weir::model {

/// In diagram units, x to the right and y downwards.
struct Point {
    double x = 0;
    double y = 0;

    bool operator==(const Point&) const = default;
};

struct Extent {
    double width = 0;
    double height = 0;

    bool operator==(const Extent&) const = default;
};

struct Area {
    Point corner; ///< The top left.
    Extent extent;

    bool operator==(const Area&) const = default;
};

/// Diagram units in one unit of Modelica's annotations, whose y points upwards.
constexpr double modelicaScale = 3;

enum class Side { Left, Right, Top, Bottom };

/// Whatever is absent is laid out by the view.
struct Placement {
    std::optional<Point> at; ///< The centre, on the diagram of the class that declares the element.
    /// Of a terminal, input or output: the side of its class's symbol, and how far along it, from 0 to 1.
    /// Without `at`, it stands at the same place on the border of the diagram.
    std::optional<Side> side;
    std::optional<double> position;
    double rotation = 0;          ///< Degrees, clockwise.
    bool isFlipped = false;       ///< Mirrored left to right, before the rotation.
    std::optional<Extent> extent; ///< Before the rotation. If absent, that of the symbol.

    bool operator==(const Placement&) const = default;
};

} // namespace weir::model
