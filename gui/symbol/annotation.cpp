#include "gui/symbol/annotation.h"

#include <algorithm>

namespace weir::gui {

const model::Expression* Attributes::find(std::string_view name) const {
    if (call_ != nullptr) {
        for (const model::NamedArgument& argument : call_->namedArguments) {
            if (argument.name == name) {
                return &values_.chosen(*argument.value);
            }
        }
    }
    const model::Modifier* element = modifier_ != nullptr ? modifier_->find(name) : nullptr;
    return element != nullptr && element->value ? &values_.chosen(*element->value) : nullptr;
}

double Attributes::number(std::string_view name, double otherwise) const {
    const model::Expression* value = find(name);
    return value != nullptr ? values_.number(*value).value_or(otherwise) : otherwise;
}

QString Attributes::text(std::string_view name) const {
    const model::Expression* value = find(name);
    return value != nullptr ? values_.text(*value) : QString();
}

std::vector<Name> Attributes::literals(std::string_view name) const {
    std::vector<Name> names;
    const auto add = [&](const model::Expression& value) {
        const auto* reference = value.as<model::Reference>();
        names.push_back(reference != nullptr ? reference->parts.back().name : Name());
    };
    const model::Expression* value = find(name);
    if (const auto* array = value != nullptr ? value->as<model::ArrayConstructor>() : nullptr) {
        for (const model::ExpressionPtr& element : array->elements) {
            add(*element);
        }
    } else if (value != nullptr) {
        add(*value);
    }
    return names;
}

Name Attributes::literal(std::string_view name) const {
    const std::vector<Name> names = literals(name);
    return names.empty() ? Name() : names.front();
}

std::vector<double> Attributes::numbersOf(const model::Expression* array) const {
    std::vector<double> numbers;
    if (const auto* elements = array != nullptr ? array->as<model::ArrayConstructor>() : nullptr) {
        for (const model::ExpressionPtr& element : elements->elements) {
            constexpr double farthest = 1e6;
            numbers.push_back(std::clamp(values_.number(*element).value_or(0), -farthest, farthest));
        }
    }
    return numbers;
}

std::optional<QColor> Attributes::colour(std::string_view name) const {
    const std::vector<double> parts = numbersOf(find(name));
    if (parts.size() != 3 || parts[0] < 0) {
        return std::nullopt;
    }
    const auto channel = [&](std::size_t index) { return std::clamp(qRound(parts[index]), 0, 255); };
    return QColor(channel(0), channel(1), channel(2));
}

QPolygonF Attributes::points(std::string_view name) const {
    QPolygonF polygon;
    const model::Expression* value = find(name);
    if (const auto* array = value != nullptr ? value->as<model::ArrayConstructor>() : nullptr) {
        for (const model::ExpressionPtr& element : array->elements) {
            if (const std::vector<double> pair = numbersOf(&values_.chosen(*element)); pair.size() == 2) {
                polygon << QPointF(pair[0], pair[1]);
            }
        }
    }
    return polygon;
}

std::optional<QRectF> Attributes::extent() const {
    const QPolygonF corners = points("extent");
    return corners.size() == 2 ? std::optional(QRectF(corners[0], corners[1])) : std::nullopt;
}

QTransform Attributes::pose() const {
    const std::vector<double> origin = numbersOf(find("origin"));
    return (origin.size() == 2 ? QTransform::fromTranslate(origin[0], origin[1]) : QTransform())
        .rotate(number("rotation", 0));
}

std::optional<QTransform> annotatedPlacement(const model::Component& component, const QRectF& frame, bool isOnIcon,
                                             double unit) {
    const model::Modifier* placement = component.annotation.find("Placement");
    if (placement == nullptr) {
        return std::nullopt;
    }
    const model::Modifier* transformation = isOnIcon ? placement->find("iconTransformation") : nullptr;
    transformation = transformation != nullptr ? transformation : placement->find("transformation");
    const PartValues constants;
    const Attributes attributes(transformation, constants);
    const std::optional<QRectF> extent = attributes.extent();
    if (!extent || extent->width() == 0 || extent->height() == 0) {
        return std::nullopt;
    }
    return QTransform::fromTranslate(-frame.center().x(), -frame.center().y()) *
           QTransform::fromScale(extent->width() / frame.width(), -extent->height() / frame.height()) *
           QTransform::fromTranslate(extent->center().x(), extent->center().y()) * attributes.pose() *
           fromModelica(unit);
}

} // namespace weir::gui
