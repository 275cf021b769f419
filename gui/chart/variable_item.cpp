#include "gui/chart/variable_item.h"

#include "core/model/expression_text.h"
#include "core/model/members.h"
#include "gui/canvas/grid.h"
#include "gui/chart/chart_readings.h"
#include "gui/run/run_control.h"
#include "gui/style/wording.h"

#include <QPainter>

namespace weir::gui {
namespace {

using model::Control;

constexpr double leastWidth = 140;
constexpr double readingRoom = 76;
constexpr int mostListItems = 12;

double boundOf(const model::Component& variable, std::string_view attribute, double otherwise) {
    const model::ExpressionPtr bound = model::valueWithin(variable.modifier, std::array{Name(attribute)});
    return bound ? model::literalNumber(*bound).value_or(otherwise) : otherwise;
}

QString textOf(const study::LiveValue& value, std::string_view type) {
    if (const auto* text = std::get_if<std::string>(&value)) {
        return '"' + toQt(*text) + '"';
    }
    const double number = std::get<double>(value);
    return type.starts_with("Boolean")   ? (number != 0 ? "true" : "false")
           : type.starts_with("Integer") ? numberText(number, 15)
                                         : numberText(number, 4);
}

QSizeF sizeOf(const model::Component& variable, bool isNarrow) {
    const double name = widthOf(toQt(variable.name));
    if (isNarrow) {
        return {std::max(80.0, std::ceil(name) + 22), 36};
    }
    return {std::max(leastWidth, evenSize(name + readingRoom)), variable.control == Control::Slider ? 40.0
                                                                : variable.control == Control::None ? 22.0
                                                                                                    : 26.0};
}

QString kindOf(const model::Component& variable) {
    const bool isInput = variable.causality == model::Causality::Input;
    if (variable.causality == model::Causality::None) {
        return variable.variability <= model::Variability::Parameter ? QObject::tr("constant")
                                                                     : QObject::tr("variable");
    }
    return variable.socket ? (isInput ? QObject::tr("socket input") : QObject::tr("socket output"))
           : isInput       ? QObject::tr("input")
                           : QObject::tr("output");
}

} // namespace

QString declaredValue(const model::Component& variable) {
    const model::ExpressionPtr value = variable.modifier.value
                                           ? variable.modifier.value
                                           : model::valueWithin(variable.modifier, std::array{Name("start")});
    return value ? toQt(model::textOf(*value)) : QString();
}

VariableItem::VariableItem(NamePath path, const model::Component& variable, bool isNarrow)
    : ChartItem(std::move(path), variable.range, variable.placement), variable_(variable),
      type_(dotted(variable.type.path)), isNarrow_(isNarrow && variable.control == Control::None),
      least_(boundOf(variable, "min", 0)), most_(boundOf(variable, "max", least_ + 1)),
      box_(centredBox(sizeOf(variable, isNarrow_))) {
    setTip("<nobr><b>" + toQt(variable.name).toHtmlEscaped() + "</b>: " + toQt(type_).toHtmlEscaped() + ' ' +
           kindOf(variable) + "</nobr>" + (variable.doc.empty() ? "" : "<br>" + toQt(variable.doc).toHtmlEscaped()));
    showDeclared();
}

void VariableItem::showDeclared() {
    reading_ = declaredValue(variable_);
    level_ = reading_ == "true" ? 1 : reading_.toDouble();
}

QString VariableItem::listText(const ChartReadings& readings) const {
    const auto size = static_cast<int>(std::get<double>(readings.value(result_ + ".size").value_or(0.0)));
    QStringList items;
    for (int slot = 1; slot <= std::min(size, mostListItems); ++slot) {
        items << textOf(readings.value(result_ + ".items[" + std::to_string(slot) + ']').value_or(0.0), type_);
    }
    return '[' + items.join(", ") + (size > mostListItems ? ", …]" : "]");
}

void VariableItem::showRun(const ChartReadings& readings) {
    const std::tuple before(reading_, level_, isForced_);
    result_ = readings.shownCopy() != nullptr ? ChartReadings::resultOf(*readings.shownCopy(), name()) : std::string();
    std::optional<study::LiveValue> value = readings.value(result_);
    const Switchboard* switchboard = value ? readings.switchboard() : nullptr;
    isForced_ = switchboard != nullptr && switchboard->isForced(result_);
    // What the user has just set shows at once, though the chart takes it up only at its next scan.
    if (const std::optional<study::LiveValue> given =
            switchboard != nullptr ? switchboard->valueOf(result_) : std::nullopt) {
        value = given;
    }
    if (value) {
        reading_ = textOf(*value, readings.run()->typeOf(result_) == flat::Type::Boolean ? "Boolean" : type_);
        level_ = value->index() == 0 ? std::get<double>(*value) : 0;
    } else if (!result_.empty() && type_.ends_with("List")) {
        reading_ = listText(readings);
    } else {
        showDeclared();
    }
    if (before != std::tuple(reading_, level_, isForced_)) {
        update();
    }
}

QLineF VariableItem::track() const {
    return {box_.left() + 12, 9, box_.right() - 12, 9};
}

double VariableItem::valueAt(QPointF point) const {
    constexpr double notches = 100;
    const double share =
        std::round(notches * std::clamp((point.x() - track().x1()) / track().dx(), 0.0, 1.0)) / notches;
    const double value = least_ + share * (most_ - least_);
    return type_ == "Integer" || type_ == "Boolean" ? std::round(value) : value;
}

void VariableItem::draw(QPainter& painter, const Theme& theme) const {
    const bool isLit = !result_.empty() && reading_ == "true";
    const QColor line = isForced_ ? theme.warning : isLit ? theme.active : theme.tint(theme.ink, 0.55);
    const bool isRaised =
        variable_.control == Control::Button || variable_.variability <= model::Variability::Parameter;
    painter.setPen(QPen(line, isForced_ ? 1.8 : 1));
    painter.setBrush(isLit ? theme.tint(theme.active, 0.2) : isRaised ? theme.panel : theme.paper);
    variable_.control == Control::None ? drawTag(painter) : drawControl(painter, theme);
    if (!showsText(painter)) {
        return;
    }
    const QString label = toQt(name());
    const QRectF row = box_.adjusted(10, 0, -12, variable_.control == Control::Slider || isNarrow_ ? -15 : 0);
    painter.setPen(theme.ink);
    painter.setFont(variable_.control == Control::Button ? nameFont() : diagramFont());
    painter.drawText(row, variable_.control == Control::Button ? Qt::AlignCenter : Qt::AlignVCenter, label);
    if (variable_.control == Control::None || variable_.control == Control::Slider) {
        painter.setPen(isForced_ ? theme.warning : result_.empty() ? theme.muted : theme.ink);
        const double room = row.width() - (isNarrow_ ? 0 : widthOf(label) + 6);
        painter.drawText(row.translated(0, isNarrow_ ? 15 : 0), Qt::AlignVCenter | Qt::AlignRight,
                         QFontMetricsF(diagramFont()).elidedText(reading_, Qt::ElideRight, room));
    }
}

/// An input has a point on its right, and an output a notch on its left as well. A socket doubles the point.
void VariableItem::drawTag(QPainter& painter) const {
    if (variable_.causality == model::Causality::None) {
        painter.drawRoundedRect(box_, 3, 3);
        return;
    }
    constexpr double point = 7;
    const QPolygonF head(
        QList<QPointF>{{box_.right() - point, box_.top()}, {box_.right(), 0}, {box_.right() - point, box_.bottom()}});
    painter.drawPolygon(head +
                        QList<QPointF>{box_.bottomLeft(), {box_.left() + (isInput() ? 0 : point), 0}, box_.topLeft()});
    if (variable_.socket) {
        painter.drawPolyline(head.translated(-4, 0));
    }
}

void VariableItem::drawControl(QPainter& painter, const Theme& theme) const {
    if (variable_.control == Control::Button) {
        painter.setPen(QPen(isForced_ || isOn() ? painter.pen().color() : theme.ink, chartLineWidth));
        painter.drawRoundedRect(box_, box_.height() / 2, box_.height() / 2);
        return;
    }
    painter.drawRoundedRect(box_, 5, 5);
    const bool isSwitch = variable_.control == Control::Switch;
    const QLineF way = isSwitch ? QLineF(box_.right() - 30, 0, box_.right() - 16, 0) : track();
    const double share = isSwitch         ? (isOn() ? 1 : 0)
                         : most_ > least_ ? std::clamp((level_ - least_) / (most_ - least_), 0.0, 1.0)
                                          : 0;
    painter.setPen(QPen(isSwitch && isOn() ? theme.active : theme.tint(theme.ink, 0.3), isSwitch ? 15 : 3,
                        Qt::SolidLine, Qt::RoundCap));
    painter.drawLine(way);
    painter.setPen(Qt::NoPen);
    painter.setBrush(isSwitch ? theme.paper : theme.accent);
    painter.drawEllipse(way.pointAt(share), 5.5, 5.5);
}

} // namespace weir::gui
