// What exports ask of the window's code, which alone can lay out and draw diagrams, and the plain figures that they
// get.
#pragma once

#include "core/model/snapshot.h"

#include <array>

namespace weir::exports {

// All is in diagram units, with y downwards.

using Colour = std::array<int, 3>; ///< Red, green and blue, from 0 to 255.
using Polyline = std::vector<model::Point>;

struct Box {
    double left = 0;
    double top = 0;
    double right = 0;
    double bottom = 0;

    double width() const { return right - left; }
    double height() const { return bottom - top; }
    model::Point centre() const { return {(left + right) / 2, (top + bottom) / 2}; }
};

struct Figure {
    enum class Kind { Line, Polygon, Ellipse, Text };

    Kind kind = Kind::Line;
    Polyline points; ///< Of a line or a polygon.
    Box box;         ///< Around it; of a text, before it is turned about the box's centre.
    std::optional<Colour> ink;
    std::optional<Colour> fill;
    double lineWidth = 1;
    bool isDashed = false;

    std::string text;
    double textSize = 0;
    double rotation = 0; ///< Degrees, clockwise.
    bool isBold = false;

    // Of a symbol that follows its variables during a run. Each may be null.
    model::ExpressionPtr shown; ///< It is there only while this is true.
    model::ExpressionPtr level; ///< It is filled from the bottom up to this share.
    model::ExpressionPtr value; ///< The number that a text shows.
};

struct Sketch {
    Box area;
    std::vector<Figure> figures; ///< Later ones lie above earlier ones.
};

/// How a class looks as a part of a diagram. Its area is centred on the origin.
struct SymbolSketch {
    Sketch sketch;
    std::vector<std::pair<Name, model::Point>> pins;
    bool isBox = false;       ///< The class has no symbol of its own.
    bool isAnnotated = false; ///< Modelica's annotations draw it, so it has no figures here.
};

/// Where the parts and the links of a class lie, whether the class says so or not.
struct Layout {
    struct Part {
        Name name;
        model::Placement placement; ///< With its centre and its extent.
    };
    struct Wire {
        const model::Link* link = nullptr;
        Polyline route; ///< From its first end to its second.
        std::optional<Colour> colour;
    };

    Box area;
    std::vector<Part> parts;
    std::vector<Wire> wires;
};

/// The diagram of a chart, or of a macro step, a procedure or a workspace in it.
struct ChartSheet {
    NamePath path;
    Sketch sketch;
    std::vector<std::pair<const model::Step*, model::Point>> tokens; ///< Where each step shows that it is active.
};

/// Any thread may call it. Each function throws `Cancelled` if the export is stopped.
class Draughtsman {
public:
    virtual ~Draughtsman() = default;

    /// The class's diagram as the window shows it, or its symbol if there is nothing in that.
    virtual std::string svgOf(const model::SnapshotPtr& snapshot, const model::ClassEntry& entry) const = 0;
    virtual Sketch diagramOf(const model::SnapshotPtr& snapshot, const model::ClassEntry& entry) const = 0;
    virtual SymbolSketch symbolOf(const model::SnapshotPtr& snapshot, const model::ClassEntry& entry) const = 0;
    virtual Layout layoutOf(const model::SnapshotPtr& snapshot, const model::ClassEntry& entry) const = 0;
    /// As many as it takes to show each step once. The first is the chart's own.
    virtual std::vector<ChartSheet> sheetsOf(const model::SnapshotPtr& snapshot,
                                             const model::ClassEntry& chart) const = 0;
};

} // namespace weir::exports
