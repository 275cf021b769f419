// Reads the values of Modelica's graphical annotations, and brings them into diagram units.
#pragma once

#include "core/model/component.h"
#include "gui/symbol/part_values.h"

#include <QColor>
#include <QPolygonF>
#include <QTransform>

namespace weir::gui {

inline QTransform fromModelica(double unit = model::modelicaScale) {
    return QTransform::fromScale(unit, -unit);
}

/// The named values of one annotation, such as `Line(points = ..., color = ...)`. Geometry is as written.
class Attributes {
public:
    /// `modifier` may be null, and then has no values.
    Attributes(const model::Modifier* modifier, const PartValues& values) : modifier_(modifier), values_(values) {}
    Attributes(const model::Call& call, const PartValues& values) : call_(&call), values_(values) {}

    const model::Expression* find(std::string_view name) const;
    double number(std::string_view name, double otherwise) const;
    QString text(std::string_view name) const;
    /// Of an enumeration's value, or of each in an array of them, the last name.
    std::vector<Name> literals(std::string_view name) const;
    Name literal(std::string_view name) const;
    std::optional<QColor> colour(std::string_view name) const;
    QPolygonF points(std::string_view name) const;
    /// From its first corner to its second, so it may have a negative width or height.
    std::optional<QRectF> extent() const;
    /// What `origin` and `rotation` say.
    QTransform pose() const;

private:
    std::vector<double> numbersOf(const model::Expression* array) const;

    const model::Modifier* modifier_ = nullptr;
    const model::Call* call_ = nullptr;
    const PartValues& values_;
};

/// What takes `frame` to where a component's `Placement` annotation puts it, on a diagram or else on an icon.
/// `unit` is the number of diagram units in one of the annotation's. Nothing if it has no such annotation.
std::optional<QTransform> annotatedPlacement(const model::Component& component, const QRectF& frame, bool isOnIcon,
                                             double unit);

} // namespace weir::gui
