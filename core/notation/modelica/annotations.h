// What Weir takes from Modelica's standard annotations. Whatever is not a plain number there counts as absent.
#pragma once

#include "core/model/class.h"

#include <array>

namespace weir::notation::modelica {

/// A point in Modelica's coordinates.
std::optional<model::Point> pointIn(const model::ExpressionPtr& expression);

/// The `transformation` or `iconTransformation` of a `Placement`, in Modelica's coordinates.
struct Transformation {
    model::Point origin;
    model::Point first{-10, -10}; ///< The corners of the extent, relative to the origin.
    model::Point second{10, 10};
    double rotation = 0; ///< Degrees, anticlockwise, about the origin.

    model::Point centre() const;
};

Transformation transformationIn(const model::Modifier& transformation);

constexpr auto experimentNumbers =
    std::to_array<std::pair<std::string_view, std::optional<double> model::Experiment::*>>({
        {"StartTime", &model::Experiment::start},
        {"StopTime", &model::Experiment::stop},
        {"Interval", &model::Experiment::interval},
        {"Tolerance", &model::Experiment::tolerance},
        {"__Weir_Speed", &model::Experiment::speed},
    });
constexpr std::string_view plotKey = "__Weir_Plot";
/// Marks the bookkeeping of an exported chart, which results leave out.
constexpr std::string_view internalKey = "__Weir_Internal";
constexpr std::string_view iconKey = "__Weir_Icon";

std::optional<model::Experiment> experimentIn(const model::Modifier& annotation);
/// The SVG file that stands in for the class's `Icon`; empty if there is none.
std::string iconIn(const model::Modifier& annotation);
model::Placement placementIn(const model::Modifier& annotation);
/// The extent of the `Diagram`'s coordinate system, if that is written.
std::optional<model::Area> borderIn(const model::Modifier& annotation);
/// The items of the `Diagram`'s graphics.
std::span<const model::ExpressionPtr> graphicsIn(const model::Modifier& annotation);
/// Each `Text` among them that is upright and says a plain string.
std::vector<model::DiagramNote> notesIn(const model::Modifier& annotation);
/// The value of a call's named argument, or null.
model::ExpressionPtr argumentIn(const model::Call& call, std::string_view name);
/// The corners of a `Line`, without its two ends.
std::vector<model::Point> routeIn(const model::Modifier& annotation);

} // namespace weir::notation::modelica
